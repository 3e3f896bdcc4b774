package org.normalign.internal.points.cost;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.normalign.Clouds;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Frame;
import org.normalign.internal.points.problem.Problem;

class RobustNewtonTest {
  @Property(tries = 30, seed = "2")
  void newtonAgreesWithTheGeneralSearch(@ForAll long seed) {
    Problem problem =
        new Frame(Clouds.problem(Clouds.Family.LIGHT_NOISE.draw(3, new Random(seed)))).problem;
    Pose start = Pose.of(Squares.identity(3), 3);
    Descent newton = new RobustNewton(problem).descend(start, 1e-15);
    PointCost cost = new PointCost(problem, Criteria.ROBUST, 0);
    assertTrue(newton.stop().converged());
    assertEquals(cost.value(newton.pose()), newton.value(), 1e-13);
    assertEquals(
        problem.quasiNewton(cost).descend(start, 1e-15, 500).value(), newton.value(), 1e-12);
  }
}
