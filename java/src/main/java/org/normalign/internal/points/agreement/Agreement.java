package org.normalign.internal.points.agreement;

import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.problem.Extent;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.solver.Aligner;
import org.normalign.internal.points.solver.Settings;
import org.normalign.internal.resampling.Resampler;
import org.normalign.internal.runtime.Heap;
import org.normalign.internal.runtime.Progress;

/** The least cost of moving one set onto another, as it is and with its points shuffled. */
public final class Agreement {
  private static final double OUTER = 85;

  private final double[][] a;
  private final double[][] b;
  private final Settings settings;

  /** Neither set is changed. The settings' freedom says which of centre and size are set aside. */
  public Agreement(double[][] x, double[][] y, Settings settings) {
    Freedom freedom = settings.freedom();
    Criterion criterion = settings.criterion();
    boolean huddled = criterion.resistsOutliers() && isHuddled(x, freedom) && isHuddled(y, freedom);
    a = standardised(x, criterion, freedom, huddled);
    b = standardised(y, criterion, freedom, huddled);
    // Most of a set may be outliers under a loss that flattens, and then no centre can be trusted.
    boolean shifts = freedom.translates() && !criterion.isConvex();
    this.settings =
        settings.withFreedom(new Freedom(freedom.reflects(), false, shifts)).withThreads(1);
  }

  /** Whether most points lie at one place, so that the median radius is noise. */
  private static boolean isHuddled(double[][] x, Freedom freedom) {
    Extent extent = Extent.of(x, new double[0], freedom.translates(), false);
    return radius(x, extent, 50) <= 0.1 * radius(x, extent, OUTER);
  }

  private static double radius(double[][] x, Extent extent, double percent) {
    return new Percentile().evaluate(Extent.radii(x, extent.centre()), percent);
  }

  /** Each set gets its own centre and size, so that neither plays a special part. */
  private static double[][] standardised(
      double[][] x, Criterion criterion, Freedom freedom, boolean huddled) {
    boolean plain = !criterion.resistsOutliers();
    Extent extent = Extent.of(x, new double[0], freedom.translates(), plain);
    double outer = huddled ? radius(x, extent, OUTER) : 0;
    double size = outer > 0 ? outer : extent.size();
    double[][] out = Rows.relative(x, extent.centre(), freedom.scales() ? size : 1);
    if (freedom.scales() && criterion.hasClosedForm()) {
      Rows.scale(1 / Rows.norm(out), out);
    }
    return out;
  }

  /** The observed value, and then one for each resample. */
  public double[] run(Resampler resampler) {
    Heap.require(
        16.0 * resampler.count()
            + resampler.threads() * b.length * (40.0 * b[0].length + 100.0 * b.length));
    double[] values = new double[resampler.count() + 1];
    values[0] = value(b);
    resampler.forEach(
        () -> {
          double[][] room = new double[b.length][b[0].length];
          return (shuffle, k) -> {
            for (int i = 0; i < b.length; i++) {
              shuffle.apply(b[i], room[i]);
            }
            values[k + 1] = value(room);
          };
        });
    return values;
  }

  private double value(double[][] shuffled) {
    if (!settings.criterion().hasClosedForm()) {
      double[] found = new double[1];
      // Branch and bound inside a search counts steps of its own, which are not shuffles.
      Progress.watch(
          null, () -> found[0] = Aligner.align(a, shuffled, new double[0], settings).value());
      return found[0];
    }
    Problem problem = new Problem(a, shuffled, new double[0], settings.freedom());
    return Rows.norm(problem.residuals(new LeastSquares(problem).best()));
  }
}
