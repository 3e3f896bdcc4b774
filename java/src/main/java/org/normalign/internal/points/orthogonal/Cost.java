package org.normalign.internal.points.orthogonal;

/** A function to minimise over poses. It may keep a workspace. */
@FunctionalInterface
public interface Cost {
  /** The cost of a pose. */
  double value(Pose pose);
}
