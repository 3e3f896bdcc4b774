package org.normalign.internal.points.orthogonal;

/** Where a local search ended, at what cost, and why. */
public record Descent(Pose pose, double value, Stop stop) {
  /** The other one if it is strictly lower, else this. */
  public Descent orLower(Descent other) {
    return other.value < value ? other : this;
  }
}
