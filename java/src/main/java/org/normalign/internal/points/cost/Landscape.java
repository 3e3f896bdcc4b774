package org.normalign.internal.points.cost;

import java.util.Optional;
import org.normalign.internal.points.orthogonal.Cost;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Pose;

/** A cost with the local search that suits it. */
public interface Landscape extends Cost {
  /** Descends within the start's component, and never ends above the start. */
  Descent descend(Pose start, Precision precision);

  /** The same cost as a minorant, if it is convex in the rotation. */
  default Optional<Minorant> convexForm() {
    return Optional.empty();
  }
}
