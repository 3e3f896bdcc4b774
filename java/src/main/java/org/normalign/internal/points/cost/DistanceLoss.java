package org.normalign.internal.points.cost;

import org.normalign.internal.points.problem.Problem;

/** The robust (l2,1) norm. */
record DistanceLoss() implements Loss {
  @Override
  public String name() {
    return "robust";
  }

  @Override
  public void apply(double[] pulls, double[] losses, double cutoff, double rounding) {
    for (int k = 0; k < pulls.length; k++) {
      losses[k] = Math.sqrt(pulls[k] + rounding);
      pulls[k] = 1 / losses[k];
    }
  }

  @Override
  public void keptShares(double[] squares, double cutoff, double step) {
    for (int k = 0; k < squares.length; k++) {
      squares[k] = Math.max(0, 1 - step / Math.sqrt(squares[k]));
    }
  }

  @Override
  public boolean isSquared() {
    return false;
  }

  @Override
  public boolean hasKink() {
    return true;
  }

  @Override
  public Landscape landscape(Problem problem, double cutoff, int maxIterations) {
    return new RobustLandscape(problem, maxIterations);
  }
}
