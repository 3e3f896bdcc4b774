package org.normalign.internal.points.cost;

/** Truncated least squares: flat beyond the cutoff. */
record TruncatedLoss() implements CutoffLoss {
  @Override
  public String name() {
    return "truncated";
  }

  @Override
  public void apply(double[] pulls, double[] losses, double cutoff, double rounding) {
    double limit = cutoff * cutoff;
    for (int k = 0; k < pulls.length; k++) {
      losses[k] = Math.min(pulls[k], limit);
      pulls[k] = pulls[k] <= limit ? 2 : 0;
    }
  }

  @Override
  public double cutoffMultiple(int d) {
    return CutoffLoss.inlierRadius(d);
  }

  @Override
  public boolean isConvex() {
    return false;
  }
}
