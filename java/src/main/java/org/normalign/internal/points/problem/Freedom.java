package org.normalign.internal.points.problem;

/** What may change besides the rotation. */
public record Freedom(boolean reflects, boolean scales, boolean translates) {
  /** All of O(d), and nothing more. */
  public static final Freedom ORTHOGONAL = new Freedom(true, false, false);
}
