package org.normalign.internal.points.cost;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.problem.Problem;

/** A weighted sum of one function of each point's distance. */
public interface Loss extends Criterion {
  /**
   * Writes each point's loss.
   *
   * @param pulls squared distances, overwritten by the loss's derivative over the distance
   * @param rounding what a loss with a kink at zero adds to each squared distance
   */
  void apply(double[] pulls, double[] losses, double cutoff, double rounding);

  /** Overwrites squared distances with the share of each residual that {@link #shrink} keeps. */
  default void keptShares(double[] squares, double cutoff, double step) {
    apply(squares, new double[squares.length], cutoff, 0);
    Arrays.setAll(squares, k -> 1 - squares[k] / 2);
  }

  @Override
  default double[][] shrink(
      double[][] residuals, double[] weights, double cutoff, double unit, double step) {
    double[] kept = new double[residuals[0].length];
    Rows.squaredColumnNorms(residuals, kept);
    Vectors.scale(1 / (unit * unit), kept);
    keptShares(kept, cutoff, step);
    double[][] out = new double[residuals.length][kept.length];
    for (int i = 0; i < out.length; i++) {
      Vectors.multiply(residuals[i], kept, out[i]);
    }
    return out;
  }

  @Override
  default double cost(double[][] residuals, double[] weights, double cutoff) {
    double[] squares = new double[residuals[0].length];
    double[] losses = new double[squares.length];
    Rows.squaredColumnNorms(residuals, squares);
    apply(squares, losses, cutoff, Double.MIN_NORMAL);
    return weights.length == 0 ? Vectors.sum(losses) : Vectors.dot(losses, weights);
  }

  @Override
  default boolean isPointwise() {
    return true;
  }

  @Override
  default Landscape landscape(Problem problem, double cutoff, int maxIterations) {
    return new LossLandscape(problem, this, cutoff, maxIterations);
  }
}
