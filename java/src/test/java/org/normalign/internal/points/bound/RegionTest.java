package org.normalign.internal.points.bound;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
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

  @Property(tries = 300, seed = "2")
  void aBoxOfAnglesBoundsAnyLinearFunction(@ForAll long seed, @ForAll boolean reflects) {
    Random random = new Random(seed);
    double[][] b = {{1}, {random.nextDouble()}, {0.1 * random.nextDouble()}, {0.01}};
    Region cell = part(GivensBox.whole(b, reflects), random.nextInt(70), random);
    double[] gradient = random.doubles(16, -1, 1).toArray();
    double[] centre = cell.centre();
    assertTrue(Pose.of(centre, 4).reflects() == reflects);
    double least = Vectors.dot(gradient, centre) + cell.largestFall(gradient, centre);
    for (int k = 0; k < 100; k++) {
      assertTrue(least <= Vectors.dot(gradient, part(cell, 40, random).centre()) + 1e-12);
    }
  }

  private static Region part(Region region, int depth, Random random) {
    List<Region> parts = region.split();
    return depth == 0 ? region : part(parts.get(random.nextInt(parts.size())), depth - 1, random);
  }
}
