package org.normalign.internal.points.generalized;

import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criterion;

/**
 * The step that tells the norms apart: it decides what each point of a set is off by, so that least
 * squares can do the rest. For a convex norm that is the proximal step of ADMM. For a loss that
 * flattens it is a majorisation.
 */
record ProximalStep(Criterion criterion, double cutoff) {
  /**
   * How far one step moved a configuration's split residuals and its multipliers, as sums of
   * squares.
   */
  record Change(double split, double multipliers) {}

  /** Whether it has multipliers, and so a step length. */
  boolean splits() {
    return criterion.isConvex() && !criterion.hasClosedForm();
  }

  /** A configuration's cost as the solvers hold it, for residuals in units of this size. */
  double cost(Configuration configuration, double[][] consensus, double unit) {
    double[][] residuals = configuration.residuals(consensus);
    Rows.scale(1 / unit, residuals);
    return criterion.cost(
        residuals, configuration.set.weights(), cutoff * configuration.pose.scale / unit);
  }

  /** {@code step} is a distance for the robust norm, and otherwise a pure number. */
  Change apply(Configuration configuration, double[][] consensus, double step) {
    double[][] wanted = configuration.residuals(consensus);
    IntStream.range(0, wanted.length)
        .forEach(i -> Vectors.addScaled(1, configuration.multipliers[i], wanted[i]));
    double[][] split =
        criterion.shrink(
            wanted, configuration.set.weights(), cutoff, configuration.pose.scale, step);
    double splitChange = 0;
    double multiplierChange = 0;
    boolean splits = splits();
    for (int i = 0; i < wanted.length; i++) {
      for (int k = 0; k < configuration.count; k++) {
        double multiplier = splits ? wanted[i][k] - split[i][k] : 0;
        double first = split[i][k] - configuration.split[i][k];
        double second = multiplier - configuration.multipliers[i][k];
        splitChange += first * first;
        multiplierChange += second * second;
        configuration.split[i][k] = split[i][k];
        configuration.multipliers[i][k] = multiplier;
      }
    }
    double squared = configuration.pose.scale * configuration.pose.scale;
    return new Change(splitChange / squared, multiplierChange / squared);
  }
}
