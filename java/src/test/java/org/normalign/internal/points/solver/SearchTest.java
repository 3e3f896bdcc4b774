package org.normalign.internal.points.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.normalign.Clouds;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.points.bound.BranchAndBound;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.cost.Landscape;
import org.normalign.internal.points.cost.Minorant;
import org.normalign.internal.points.cost.PointCost;
import org.normalign.internal.points.cost.Precision;
import org.normalign.internal.points.cost.RobustLandscape;
import org.normalign.internal.points.cost.SpectralCost;
import org.normalign.internal.points.orthogonal.Cost;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Ltmads;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Frame;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.Problem;

class SearchTest {
  private static final int FRESH_CASES = Integer.getInteger("freshCases", 1);

  private static Settings settings(
      Criterion criterion, double[] start, boolean global, boolean direct) {
    return new Settings(criterion, Double.NaN, Freedom.ORTHOGONAL, start, global, direct, 0, 0, 1);
  }

  private static double solve(Problem problem, Settings settings) {
    return Aligner.align(problem.a(), problem.b(), problem.weights(), settings).value();
  }

  /** Set -DfreshCases for more than one case of each family, dimension and norm. */
  @ParameterizedTest
  @EnumSource(Clouds.Family.class)
  void globalSearchMatchesDescentsFromManyRandomStarts(Clouds.Family family) {
    Random random = new Random(family.ordinal());
    List<String> misses = new ArrayList<>();
    for (int trial = 0; trial < 4 * FRESH_CASES; trial++) {
      int d = new int[] {2, 3, 4, 6}[trial % 4];
      Problem problem = Clouds.problem(family.draw(d, random));
      for (Criterion criterion : List.of(Criteria.SPECTRAL, Criteria.ROBUST)) {
        Landscape landscape =
            criterion == Criteria.SPECTRAL
                ? new SpectralCost(problem.compressed(), 2000)
                : new RobustLandscape(problem, 2000);
        Descent best = null;
        for (int k = 0; k < 50 * d; k++) {
          Pose start = Pose.of(Rows.flatten(Clouds.orthogonal(d, random).getData()), d);
          Descent descent = landscape.descend(start, Precision.COARSE);
          best = best == null ? descent : best.orLower(descent);
        }
        double heavy = criterion.report(landscape.descend(best.pose(), Precision.FULL).value());
        double found = solve(problem, settings(criterion, new double[0], true, false));
        if (found > heavy * (1 + 1e-6)) {
          misses.add(criterion + " case " + trial + ", d = " + d + ": " + (found / heavy - 1));
        }
      }
    }
    assertEquals(List.of(), misses);
  }

  @Property(tries = 40, seed = "1")
  void ltmadsCannotImproveLocalMinima(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 4) int d, @ForAll Clouds.Family family) {
    Random random = new Random(seed);
    Problem problem = Clouds.problem(family.draw(d, random));
    double[] start = Rows.flatten(Clouds.orthogonal(d, random).getData());
    for (Criterion criterion : List.of(Criteria.SPECTRAL, Criteria.ROBUST)) {
      Alignment local =
          Aligner.align(
              problem.a(),
              problem.b(),
              problem.weights(),
              settings(criterion, start, false, false));
      assertEquals(Squares.reflects(start, d), local.pose().reflects());
      Cost cost =
          criterion == Criteria.SPECTRAL
              ? new SpectralCost(problem, 1)
              : new PointCost(problem, Criteria.ROBUST, 0);
      assertTrue(local.value() <= criterion.report(cost.value(Pose.of(start, d))));
      // Fenced in, as its first polls are long enough to reach another basin.
      Cost nearby = pose -> pose.squaredDistance(local.pose()) < 1e-4 ? cost.value(pose) : 1e300;
      double polled = new Ltmads(nearby, problem.chart()).descend(local.pose(), 1e-10, 500).value();
      assertTrue(criterion.report(polled) >= local.value() * (1 - 1e-9));
    }
  }

  @Property(tries = 20, seed = "3")
  void quickStatisticsAgreeWithExactOnes(@ForAll long seed, @ForAll boolean global) {
    Problem problem = Clouds.problem(Clouds.Family.SPARSE_NETWORKS.draw(3, new Random(seed)));
    Statistics statistics = new Statistics(global, true, true);
    double[] exact = statistics.exact(problem.a(), problem.b());
    double[] quick = statistics.quick(problem.a(), problem.b());
    for (int k = 0; k < Statistics.COUNT; k++) {
      assertEquals(exact[k], quick[k], 1e-5 * exact[k]);
    }
  }

  @Test
  void limitedMemorySearchClosesTheGapInHighDimension() {
    Random random = new Random(4);
    RealMatrix x = Clouds.normal(120, 40, random);
    Problem problem =
        Clouds.problem(
            new RealMatrix[] {x, x.add(Clouds.normal(120, 40, random).scalarMultiply(0.1))});
    Settings settings =
        new Settings(
            Criteria.SPECTRAL, Double.NaN, Freedom.ORTHOGONAL, new double[0], true, false, 1, 0, 1);
    Alignment fit = Aligner.align(problem.a(), problem.b(), problem.weights(), settings);
    assertTrue(fit.proof().gap() < 1e-3, "gap " + fit.proof().gap());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void exactFitsInThePlaneEndTheSearchEarly(double size) {
    Random random = new Random(5);
    RealMatrix x = Clouds.normal(20, 2, random).scalarMultiply(size);
    Problem problem =
        new Frame(Clouds.problem(new RealMatrix[] {x, x.multiply(Clouds.rotation(2, random))}))
            .problem;
    RobustLandscape robust = new RobustLandscape(problem, 100);
    AtomicInteger cells = new AtomicInteger();
    Minorant counted =
        new Minorant() {
          @Override
          public double value(Pose pose) {
            return robust.value(pose);
          }

          @Override
          public double minorant(Pose anchor, double[] gradient) {
            cells.incrementAndGet();
            return robust.convexForm().orElseThrow().minorant(anchor, gradient);
          }
        };
    Descent start = robust.descend(Pose.of(Squares.identity(2), 2), Precision.FULL);
    assertEquals(
        0,
        new BranchAndBound(problem, () -> counted, robust, value -> value * (1 - 1e-7))
            .bound(start, 1, 1),
        1e-12);
    assertTrue(cells.get() < 1000, cells + " cells");
  }
}
