package org.normalign.internal.solver;

import org.normalign.internal.group.Pose;
import org.normalign.internal.group.SlopedCost;
import org.normalign.internal.linalg.Cancellation;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;

/** A weighted sum of one loss of each point's distance: every criterion but the spectral norm. */
final class PointCost implements SlopedCost, Minorant {
  private final Problem problem;
  private final Criterion loss;
  private final double cutoff;
  private final double[][] residuals;

  /** Squared distances at first, then each loss's derivative over its distance. */
  private final double[] pulls;

  private final double[] losses;

  /** Added under the root of the robust norm. Never 0, so that an exact point has no pull. */
  private double rounding = Double.MIN_NORMAL;

  PointCost(Problem problem, Criterion loss, double cutoff) {
    this.problem = problem;
    this.loss = loss;
    this.cutoff = cutoff;
    residuals = new double[problem.dimension()][problem.points()];
    pulls = new double[problem.points()];
    losses = new double[problem.points()];
  }

  @Override
  public void smooth(double amount) {
    double width = amount / problem.points();
    rounding = width * width + Double.MIN_NORMAL;
  }

  @Override
  public double value(Pose pose) {
    Cancellation.check();
    pose.residuals(problem.a(), problem.b(), residuals);
    Rows.squaredColumnNorms(residuals, pulls);
    if (loss == Criterion.ROBUST) {
      applyRobust(pulls, losses, rounding);
    } else {
      applyBounded();
    }
    if (problem.weights().length == 0) {
      return Vectors.sum(losses);
    }
    Vectors.multiply(pulls, problem.weights(), pulls);
    return Vectors.dot(losses, problem.weights());
  }

  private static void applyRobust(double[] pulls, double[] losses, double rounding) {
    for (int k = 0; k < pulls.length; k++) {
      losses[k] = Math.sqrt(pulls[k] + rounding);
      pulls[k] = 1 / losses[k];
    }
  }

  /** Each of these losses is the squared distance near zero. */
  private void applyBounded() {
    double limit = cutoff * cutoff;
    for (int k = 0; k < pulls.length; k++) {
      double squared = pulls[k];
      if (loss == Criterion.TUKEY) {
        double share = Math.min(1, squared / limit);
        losses[k] = Math.min(squared, limit) * (1 - share + share * share / 3);
        pulls[k] = 2 * (1 - share) * (1 - share);
      } else if (loss == Criterion.FROBENIUS || squared <= limit) {
        losses[k] = squared;
        pulls[k] = 2;
      } else if (loss == Criterion.HUBER) {
        double distance = Math.sqrt(squared);
        losses[k] = 2 * cutoff * distance - limit;
        pulls[k] = 2 * cutoff / distance;
      } else {
        losses[k] = limit;
        pulls[k] = 0;
      }
    }
  }

  @Override
  public double slope(Pose pose, double[] inLinear, double[] inShift) {
    double value = value(pose);
    for (int i = 0; i < residuals.length; i++) {
      Vectors.multiply(residuals[i], pulls, residuals[i]);
      inShift[i] = problem.freedom().translates() ? -Vectors.sum(residuals[i]) : 0;
    }
    Rows.cross(residuals, problem.b(), inLinear);
    Vectors.scale(-1, inLinear);
    return value;
  }

  /** The tangent plane of a convex loss. It holds at any anchor, orthogonal or not. */
  @Override
  public double minorant(Pose anchor, double[] gradient) {
    double value = slope(anchor, gradient, new double[residuals.length]);
    // A rounded loss overstates each distance, by this much on its tangent.
    return loss == Criterion.ROBUST ? value - rounding * Vectors.sum(pulls) : value;
  }

  /** One step of reweighted least squares, which never raises the cost. */
  Pose reweighted(Pose pose) {
    value(pose);
    return Vectors.maxAbs(pulls) == 0
        ? pose
        : new LeastSquares(problem.withWeights(pulls)).within(pose.reflects());
  }
}
