package org.normalign.internal.networks.graph;

import java.util.Arrays;
import org.normalign.internal.networks.eigen.SingleOperator;

/**
 * An adjacency matrix laid out for fast products, and reloaded for each draw. Vertices are ranked
 * by falling degree and eight rows are interleaved, so loop lengths are predictable and eight sums
 * run at once. Indices take 16 bits, which keeps the paper's graphs in the first-level cache.
 */
final class SlicedAdjacency implements SingleOperator {
  static final int MAX_VERTICES = Character.MAX_VALUE;
  private static final int LANES = 8;

  /** Each vertex's row. */
  final int[] row;

  /** Each node's row. */
  private final int[] rank;

  private final int[] degree;
  private final int[] cursor;
  private final int[] sliceEnd;

  /** Longer than any index, so the JIT drops the bounds checks. Padding points at a zero. */
  private final float[] gathered = new float[MAX_VERTICES + 1];

  private final float[] sums;
  private final double[] padded;
  private char[] columns = new char[0];

  SlicedAdjacency(int vertices) {
    padded = new double[vertices + 1];
    row = new int[vertices];
    rank = new int[vertices];
    degree = new int[vertices];
    cursor = new int[vertices + 1];
    sliceEnd = new int[(vertices + LANES - 1) / LANES];
    sums = new float[sliceEnd.length * LANES];
  }

  void load(EdgeList edges) {
    Arrays.fill(degree, 0);
    for (int e = 0; e < edges.count; e++) {
      degree[edges.from(e)]++;
      degree[edges.to(e)]++;
    }
    rankByDegree();
    for (int v = 0; v < rank.length; v++) {
      row[edges.vertex[v]] = rank[v];
      if (rank[v] % LANES == 0) {
        sliceEnd[rank[v] / LANES] = Math.max(1, degree[v]) * LANES;
      }
    }
    for (int slice = 1; slice < sliceEnd.length; slice++) {
      sliceEnd[slice] = Math.addExact(sliceEnd[slice], sliceEnd[slice - 1]);
    }
    int length = (int) entries();
    if (columns.length < length) {
      columns = new char[length + length / 32];
    }
    Arrays.fill(columns, 0, length, (char) rank.length);
    for (int v = 0; v < rank.length; v++) {
      cursor[v] = sliceStart(rank[v] / LANES) + rank[v] % LANES;
    }
    for (int e = 0; e < edges.count; e++) {
      int i = edges.from(e);
      int j = edges.to(e);
      columns[cursor[i]] = (char) rank[j];
      cursor[i] += LANES;
      columns[cursor[j]] = (char) rank[i];
      cursor[j] += LANES;
    }
  }

  /** A counting sort. */
  private void rankByDegree() {
    Arrays.fill(cursor, 0);
    for (int value : degree) {
      cursor[value]++;
    }
    for (int value = rank.length - 1; value >= 0; value--) {
      cursor[value] += cursor[value + 1];
    }
    for (int v = 0; v < rank.length; v++) {
      rank[v] = cursor[degree[v] + 1]++;
    }
  }

  @Override
  public int size() {
    return rank.length;
  }

  @Override
  public long entries() {
    return sliceEnd[sliceEnd.length - 1];
  }

  @Override
  public void multiply(double[] x, double[] out) {
    System.arraycopy(x, 0, padded, 0, x.length);
    for (int i = 0; i < out.length; i += 2) {
      int slice = i / LANES;
      double first = 0;
      double second = 0;
      for (int k = sliceStart(slice) + i % LANES; k < sliceEnd[slice]; k += LANES) {
        first += padded[columns[k]];
        second += padded[columns[k + 1]];
      }
      out[Math.min(i + 1, out.length - 1)] = second;
      out[i] = first;
    }
  }

  private int sliceStart(int slice) {
    return slice == 0 ? 0 : sliceEnd[slice - 1];
  }

  @Override
  public void multiplySingle(float[] x, float[] out) {
    System.arraycopy(x, 0, gathered, 0, x.length);
    if (out.length == sums.length) {
      sumSlices(columns, sliceEnd, gathered, out);
    } else {
      sumSlices(columns, sliceEnd, gathered, sums);
      System.arraycopy(sums, 0, out, 0, out.length);
    }
  }

  private static void sumSlices(char[] index, int[] sliceEnd, float[] x, float[] out) {
    if (x.length <= MAX_VERTICES) {
      throw new IllegalStateException("the JIT relies on this test to drop the bounds checks");
    }
    // One flat loop: the JIT's set-up for an inner loop costs as much as a slice.
    float s0 = 0;
    float s1 = 0;
    float s2 = 0;
    float s3 = 0;
    float s4 = 0;
    float s5 = 0;
    float s6 = 0;
    float s7 = 0;
    int slice = 0;
    int end = sliceEnd[0];
    int length = sliceEnd[sliceEnd.length - 1];
    for (int k = 0; k < length; k += LANES) {
      s0 += x[index[k]];
      s1 += x[index[k + 1]];
      s2 += x[index[k + 2]];
      s3 += x[index[k + 3]];
      s4 += x[index[k + 4]];
      s5 += x[index[k + 5]];
      s6 += x[index[k + 6]];
      s7 += x[index[k + 7]];
      if (k + LANES == end) {
        int row = slice * LANES;
        out[row] = s0;
        out[row + 1] = s1;
        out[row + 2] = s2;
        out[row + 3] = s3;
        out[row + 4] = s4;
        out[row + 5] = s5;
        out[row + 6] = s6;
        out[row + 7] = s7;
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
}
