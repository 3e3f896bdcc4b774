package org.normalign.internal.resampling;

import java.util.Arrays;

/**
 * Item i takes the value of item {@code order[i]}, negated where {@code flips[i]} is 1. An empty
 * array changes nothing.
 */
public record Rearrangement(int[] order, byte[] flips) {
  /** The data as observed. */
  public static final Rearrangement NONE = new Rearrangement(new int[0], new byte[0]);

  static Rearrangement of(int[] order) {
    return new Rearrangement(order, NONE.flips);
  }

  /** The item whose value this one takes. */
  public int source(int item) {
    return order.length == 0 ? item : order[item];
  }

  /** The sign that this item's value gets. */
  public int sign(int item) {
    return flips.length == 0 ? 1 : 1 - 2 * flips[item];
  }

  /** A rearranged copy of labels, which have no sign. */
  public int[] apply(int[] labels) {
    int[] out = new int[labels.length];
    Arrays.setAll(out, item -> labels[source(item)]);
    return out;
  }

  /** Overwrites out with the rearranged values. */
  public void apply(double[] values, double[] out) {
    for (int item = 0; item < out.length; item++) {
      out[item] = sign(item) * values[source(item)];
    }
  }
}
