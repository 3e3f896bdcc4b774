package org.normalign.internal.points.bound;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.normalign.Clouds;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.Minorant;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Problem;

class RegionTest {
  @Property(tries = 200, seed = "1")
  void aCellsBoundHoldsAllOverIt(
      @ForAll long seed, @ForAll Clouds.Family family, @ForAll boolean huber) {
    Random random = new Random(seed);
    // With one point, no other's slack can hide a fault.
    Problem problem =
        Clouds.problem(family.draw(4, random))
            .select(IntStream.range(0, 1 + 5 * random.nextInt(2)).toArray());
    Minorant cost = new NearbyCost(problem, huber ? Criteria.HUBER : Criteria.ROBUST, 0.5);
    Region cell =
        part(
            CapPair.cover(random.nextBoolean()).get(random.nextInt(32)),
            random.nextInt(12),
            random);
    double[] gradient = new double[16];
    double height = cost.minorant(Pose.of(cell.centre(), 4), cell.size(), gradient);
    double bound = height + cell.largestFall(gradient, cell.centre());
    for (int k = 0; k < 100; k++) {
      double[] inside = part(cell, 8, random).centre();
      double plane = height + Vectors.dot(gradient, inside) - Vectors.dot(gradient, cell.centre());
      assertTrue(bound <= plane + 1e-12, bound + " > " + plane);
      assertTrue(plane <= cost.value(Pose.of(inside, 4)) + 1e-12);
    }
  }

  private static Region part(Region region, int depth, Random random) {
    return depth == 0 ? region : part(region.split().get(random.nextInt(8)), depth - 1, random);
  }
}
