package org.normalign.internal.points.bound;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.PointCost;
import org.normalign.internal.points.cost.Precision;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.runtime.Cancellation;

/**
 * Huber's loss lies above its tangent plus a quadratic. The sum of those is a quadratic form in the
 * step from the anchor, so one eigenvalue bounds it. docs/certificates.md derives it.
 */
final class CurvatureBound {
  private CurvatureBound() {}

  /**
   * The robust norm is at least Huber's loss over twice its cutoff, and nearly that for a tiny one.
   */
  static double robust(Problem problem, Descent minimum) {
    double total = IntStream.range(0, problem.points()).mapToDouble(problem::weight).sum();
    double cutoff = 2e-5 * minimum.value() / total;
    Pose anchor =
        Criteria.HUBER
            .landscape(problem, cutoff, 200)
            .descend(minimum.pose(), Precision.FULL)
            .pose();
    return huber(problem, cutoff, anchor) / (2 * cutoff);
  }

  static double huber(Problem problem, double cutoff, Pose anchor) {
    int d = problem.dimension();
    double[] gradient = new double[d * d];
    double cost =
        new PointCost(problem, Criteria.HUBER, cutoff).slope(anchor, gradient, new double[d]);
    double radius = new Chords(problem, Criteria.HUBER, cutoff).radius(anchor, cost);
    double[] form = quadratic(problem, cutoff, anchor, radius);
    // With Q = W (I + D), orthogonality makes D + D' both -D'D and -D D'. Half of each is used.
    double[] moment = Squares.product(Squares.transpose(anchor.rotation, d), gradient, d);
    double[] symmetric = Squares.symmetric(moment, d);
    for (int k = 0; k < d * d; k++) {
      for (int i = 0; i < d; i++) {
        form[(i * d + k / d) * d * d + i * d + k % d] -= symmetric[k] / 4;
        form[(k / d * d + i) * d * d + k % d * d + i] -= symmetric[k] / 4;
      }
    }
    Vectors.addScaled(-1, symmetric, moment);
    double slope = Vectors.norm(moment);
    double least = SymmetricEigen.least(form, d * d) - 1e-13 * Vectors.norm(form);
    double farthest = Math.sqrt(d) * radius;
    double step = least > 0 ? Math.min(farthest, slope / (2 * least)) : farthest;
    return cost * (1 - 1e-12) - slope * step + least * step * step;
  }

  /**
   * In the entries of D: the sum of {@code |D b|^2}, less its part along the residual, by weights.
   */
  private static double[] quadratic(Problem problem, double cutoff, Pose anchor, double radius) {
    int d = problem.dimension();
    double[] back = Squares.transpose(anchor.rotation, d);
    double[][] residuals = Rows.transpose(Rows.transform(back, problem.residuals(anchor)));
    double[][] targets = Rows.transpose(Rows.transform(back, problem.a()));
    double[][] sources = Rows.transpose(problem.b());
    double[][] form = new double[d * d][d * d];
    double[] along = new double[d * d];
    for (int k = 0; k < sources.length; k++) {
      Cancellation.check();
      double[] e = residuals[k];
      double[] b = sources[k];
      double r = Vectors.norm(e);
      double weight = problem.weight(k) * curvature(e, targets[k], Vectors.norm(b), cutoff, radius);
      Arrays.setAll(along, at -> r > cutoff ? e[at / d] / r * b[at % d] : 0);
      for (int at = 0; at < along.length; at++) {
        Vectors.addScaled(-weight * along[at], along, form[at]);
        for (int j = 0; j < d; j++) {
          form[at][at - at % d + j] += weight * b[at % d] * b[j];
        }
      }
    }
    return Rows.flatten(form);
  }

  private static double curvature(
      double[] residual, double[] target, double source, double cutoff, double radius) {
    double r = Vectors.norm(residual);
    if (r <= cutoff) {
      double share = Math.min(1, (cutoff - r) / (radius * source + Double.MIN_NORMAL));
      return share * (2 - share);
    }
    double anywhere = Vectors.norm(target) + 2 * source + Vectors.dot(residual, target) / r;
    return 2 * cutoff / Math.min(anywhere, 2 * (r + radius * source));
  }
}
