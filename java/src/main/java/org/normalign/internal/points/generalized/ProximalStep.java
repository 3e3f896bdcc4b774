package org.normalign.internal.points.generalized;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.cost.Loss;
import org.normalign.internal.points.cost.PointCost;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.Problem;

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
    int d = residuals.length;
    Problem problem =
        new Problem(
            residuals,
            new double[d][configuration.count],
            configuration.set.weights(),
            Freedom.ORTHOGONAL);
    Pose still = Pose.of(Squares.identity(d), d);
    return criterion instanceof Loss loss
        ? new PointCost(problem, loss, cutoff * configuration.pose.scale / unit).value(still)
        : criterion.landscape(problem.compressed(), cutoff, 1).value(still);
  }

  /** {@code step} is a distance for the robust norm, and otherwise a pure number. */
  Change apply(Configuration configuration, double[][] consensus, double step) {
    double[][] wanted = configuration.residuals(consensus);
    IntStream.range(0, wanted.length)
        .forEach(i -> Vectors.addScaled(1, configuration.multipliers[i], wanted[i]));
    double[][] split =
        criterion instanceof Loss loss
            ? shrinkPoints(loss, wanted, configuration.pose.scale, step)
            : shrinkSpectrum(configuration.set, wanted, step);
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

  private double[][] shrinkPoints(Loss loss, double[][] wanted, double scale, double step) {
    double[] kept = new double[wanted[0].length];
    Rows.squaredColumnNorms(wanted, kept);
    Vectors.scale(1 / (scale * scale), kept);
    if (!loss.isConvex()) {
      loss.apply(kept, new double[kept.length], cutoff, 0);
      Arrays.setAll(kept, k -> 1 - kept[k] / 2);
    } else if (loss.hasKink()) {
      Arrays.setAll(kept, k -> Math.max(0, 1 - step / Math.sqrt(kept[k])));
    } else {
      Arrays.setAll(kept, k -> Math.max(1 / (1 + step), 1 - step * cutoff / Math.sqrt(kept[k])));
    }
    double[][] split = new double[wanted.length][kept.length];
    IntStream.range(0, wanted.length).forEach(i -> Vectors.multiply(wanted[i], kept, split[i]));
    return split;
  }

  /** Cuts the singular values off at the t for which what is cut sums to {@code step * t}. */
  private static double[][] shrinkSpectrum(PointSet set, double[][] wanted, double step) {
    int d = wanted.length;
    double[][] weighted =
        new Problem(wanted, wanted, set.weights(), Freedom.ORTHOGONAL).balanced(wanted);
    SymmetricEigen eigen = new SymmetricEigen(d).decompose(Rows.gram(weighted));
    double[] values =
        Arrays.stream(eigen.values).map(value -> Math.sqrt(Math.max(0, value))).toArray();
    int[] order = Vectors.ascending(values);
    double sum = 0;
    double limit = 0;
    for (int count = 1; count <= d; count++) {
      sum += values[order[d - count]];
      limit = Math.max(limit, sum / (count + step));
    }
    double[] map = Squares.identity(d);
    for (int k = 0; k < d; k++) {
      double[] axis = eigen.vectors[k];
      for (int at = 0; at < map.length && values[k] > limit; at++) {
        map[at] -= (1 - limit / values[k]) * axis[at / d] * axis[at % d];
      }
    }
    return Rows.transform(map, wanted);
  }
}
