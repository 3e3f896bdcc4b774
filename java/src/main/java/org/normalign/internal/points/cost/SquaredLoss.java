package org.normalign.internal.points.cost;

import java.util.Arrays;

/** The squared Frobenius norm. */
record SquaredLoss() implements Loss {
  @Override
  public String name() {
    return "frobenius";
  }

  @Override
  public void apply(double[] pulls, double[] losses, double cutoff, double rounding) {
    System.arraycopy(pulls, 0, losses, 0, pulls.length);
    Arrays.fill(pulls, 2);
  }

  @Override
  public boolean compresses() {
    return true;
  }

  @Override
  public boolean hasClosedForm() {
    return true;
  }
}
