package org.normalign.internal.points.cost;

import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.orthogonal.SlopedCost;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.runtime.Cancellation;

/** A {@link Loss} on a problem. */
public final class PointCost implements SlopedCost, Minorant {
  private final Problem problem;
  private final Loss loss;
  private final double cutoff;
  private final double[][] residuals;

  /** Squared distances at first, then each loss's derivative over its distance. */
  private final double[] pulls;

  private final double[] losses;

  /** Added under the root of the robust norm. Never 0, so that an exact point has no pull. */
  private double rounding = Double.MIN_NORMAL;

  public PointCost(Problem problem, Loss loss, double cutoff) {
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
    loss.apply(pulls, losses, cutoff, rounding);
    if (problem.weights().length == 0) {
      return Vectors.sum(losses);
    }
    Vectors.multiply(pulls, problem.weights(), pulls);
    return Vectors.dot(losses, problem.weights());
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
    return loss.hasKink() ? value - rounding * Vectors.sum(pulls) : value;
  }

  /** One step of reweighted least squares, which never raises the cost. */
  public Pose reweighted(Pose pose) {
    value(pose);
    return Vectors.maxAbs(pulls) == 0
        ? pose
        : new LeastSquares(problem.withWeights(pulls)).within(pose.reflects());
  }
}
