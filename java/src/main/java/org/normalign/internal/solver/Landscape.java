package org.normalign.internal.solver;

import org.normalign.internal.group.Cost;
import org.normalign.internal.group.Descent;
import org.normalign.internal.group.Pose;

/** A cost with the local search that suits it. */
interface Landscape extends Cost {
  /** Descends within the start's component, and never ends above the start. */
  Descent descend(Pose start, Precision precision);
}
