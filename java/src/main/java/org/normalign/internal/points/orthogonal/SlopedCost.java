package org.normalign.internal.points.orthogonal;

/** A cost with a gradient almost everywhere, whose kinks can be rounded off. */
public interface SlopedCost extends Cost {
  /** Returns the cost and writes its gradients in {@code scale * rotation} and in the shift. */
  double slope(Pose pose, double[] inLinear, double[] inShift);

  /** Rounds the kinks so that the cost changes by about this much. Zero restores the true cost. */
  void smooth(double amount);
}
