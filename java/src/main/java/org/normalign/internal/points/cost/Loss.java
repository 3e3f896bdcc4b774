package org.normalign.internal.points.cost;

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

  /** Whether it has a kink at zero. */
  default boolean hasKink() {
    return false;
  }

  @Override
  default Landscape landscape(Problem problem, double cutoff, int maxIterations) {
    return new LossLandscape(problem, this, cutoff, maxIterations);
  }
}
