package org.normalign.internal.points.cost;

import org.normalign.internal.points.orthogonal.Cost;
import org.normalign.internal.points.orthogonal.Pose;

/** A cost that lies above an affine function of the rotation, wherever that is anchored. */
public interface Minorant extends Cost {
  /**
   * Returns h and writes G such that {@code cost(Q) >= h + <G, Q - W>} for every orthogonal Q.
   *
   * @param anchor holds the orthogonal W
   */
  double minorant(Pose anchor, double[] gradient);

  /** The same, but it need hold only where Q turns no vector further than this angle from W. */
  default double minorant(Pose anchor, double angle, double[] gradient) {
    return minorant(anchor, gradient);
  }
}
