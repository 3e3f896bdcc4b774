package org.normalign.internal.networks.comparison;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.normalign.internal.networks.eigen.SymmetricOperator;

/**
 * Links laid out for products under ever new signs. Eight rows of like length are interleaved, so
 * that eight sums run at once. A sign is part of the index, into a vector of x and -x.
 */
final class SignedRows implements SymmetricOperator {
  private static final int LANES = 8;

  /** The nodes by falling degree. */
  private final int[] order;

  private final int[] sliceEnd;
  private final int[] observed;
  private final int[] dyads;

  /** Empty if all are 1, which saves a third of the time. */
  private final double[] magnitudes;

  private final int[] index;
  private final double[] both;
  private final double[] sums;

  SignedRows(Links links) {
    int n = links.nodes();
    int[] degrees = new int[n];
    links.forEachEnd((link, node, other) -> degrees[node]++);
    order =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingInt(node -> -degrees[node]))
            .mapToInt(Integer::intValue)
            .toArray();
    sliceEnd = new int[(n + LANES - 1) / LANES];
    int[] cursor = new int[n];
    int length = 0;
    for (int slice = 0; slice < sliceEnd.length; slice++) {
      for (int rank = slice * LANES; rank < Math.min(n, (slice + 1) * LANES); rank++) {
        cursor[order[rank]] = length + rank % LANES;
      }
      length = Math.addExact(length, LANES * Math.max(1, degrees[order[slice * LANES]]));
      sliceEnd[slice] = length;
    }
    observed = new int[length];
    Arrays.fill(observed, 2 * n);
    dyads = new int[length];
    magnitudes =
        new double[Arrays.stream(links.values()).allMatch(x -> Math.abs(x) == 1) ? 0 : length];
    links.forEachEnd(
        (link, node, other) -> {
          int at = cursor[node];
          cursor[node] += LANES;
          observed[at] = 2 * other + (links.values()[link] < 0 ? 1 : 0);
          dyads[at] = links.units()[link];
          if (magnitudes.length > 0) {
            magnitudes[at] = Math.abs(links.values()[link]);
          }
        });
    index = observed.clone();
    both = new double[2 * n + 2];
    sums = new double[sliceEnd.length * LANES];
  }

  /** A copy with signs of its own, which shares the layout. */
  SignedRows(SignedRows other) {
    order = other.order;
    sliceEnd = other.sliceEnd;
    observed = other.observed;
    dyads = other.dyads;
    magnitudes = other.magnitudes;
    index = observed.clone();
    both = new double[other.both.length];
    sums = new double[other.sums.length];
  }

  /** Negates the observed links of each dyad whose flip is 1. */
  void flip(byte[] flips) {
    for (int k = 0; k < index.length && flips.length > 0; k++) {
      index[k] = observed[k] ^ flips[dyads[k]];
    }
  }

  @Override
  public int size() {
    return order.length;
  }

  @Override
  public long entries() {
    return index.length;
  }

  @Override
  public void multiply(double[] x, double[] out) {
    for (int node = 0; node < x.length; node++) {
      both[2 * node] = x[node];
      both[2 * node + 1] = -x[node];
    }
    if (magnitudes.length == 0) {
      sum(index, both);
    } else {
      sumWeighted(index, both);
    }
    for (int rank = 0; rank < order.length; rank++) {
      out[order[rank]] = sums[rank];
    }
  }

  /** One flat loop: the JIT's set-up for an inner loop costs as much as a slice. */
  private void sum(int[] at, double[] x) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;

    int slice = 0;
    int end = sliceEnd[0];
    for (int k = 0; k < at.length; k += LANES) {
      s0 += x[at[k]];
      s1 += x[at[k + 1]];
      s2 += x[at[k + 2]];
      s3 += x[at[k + 3]];
      s4 += x[at[k + 4]];
      s5 += x[at[k + 5]];
      s6 += x[at[k + 6]];
      s7 += x[at[k + 7]];

      if (k + LANES == end) {
        int row = slice * LANES;
        sums[row] = s0;
        sums[row + 1] = s1;
        sums[row + 2] = s2;
        sums[row + 3] = s3;
        sums[row + 4] = s4;
        sums[row + 5] = s5;
        sums[row + 6] = s6;
        sums[row + 7] = s7;
        s0 = 0;
        s1 = 0;
        s2 = 0;
        s3 = 0;
        s4 = 0;
        s5 = 0;
        s6 = 0;
        s7 = 0;

        end = ++slice < sliceEnd.length ? sliceEnd[slice] : 0;
      }
    }
  }

  private void sumWeighted(int[] at, double[] x) {
    for (int row = 0; row < sums.length; row += 4) {
      int slice = row / LANES;
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;

      for (int k = (slice == 0 ? 0 : sliceEnd[slice - 1]) + row % LANES;
          k < sliceEnd[slice];
          k += LANES) {
        s0 += magnitudes[k] * x[at[k]];
        s1 += magnitudes[k + 1] * x[at[k + 1]];
        s2 += magnitudes[k + 2] * x[at[k + 2]];
        s3 += magnitudes[k + 3] * x[at[k + 3]];
      }
      sums[row] = s0;
      sums[row + 1] = s1;
      sums[row + 2] = s2;
      sums[row + 3] = s3;
    }
  }
}
