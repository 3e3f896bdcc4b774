package org.normalign.internal.networks.graph;

import java.util.Arrays;

/** A reusable list of undirected edges, each held once, between nodes that stand for vertices. */
public final class EdgeList {
  /** Twice this must index an array. */
  private static final int MAX_EDGES = 1_000_000_000;

  /** Each node's vertex. The sampler numbers nodes its own way, to save look-ups. */
  int[] vertex;

  /** Each edge's two nodes, in the high and the low half. */
  long[] ends;

  int count;

  /** An empty list with room for about this many edges. */
  public EdgeList(double expectedEdges) {
    ends = new long[(int) Math.min(MAX_EDGES, 1.05 * expectedEdges + 256)];
  }

  void clear(int[] nodeVertices) {
    vertex = nodeVertices;
    count = 0;
  }

  /** Adds the edge if {@code keep} is 1 and not if it is 0, with no branch to mispredict. */
  void add(int i, int j, int keep) {
    if (count == ends.length) {
      grow();
    }
    ends[count] = (long) i << 32 | j;
    count += keep;
  }

  /** 1 if x is below y, else 0: a {@code keep} for {@link #add}. */
  static int isBelow(double x, double y) {
    return (int) (Double.doubleToRawLongBits(x - y) >>> 63);
  }

  private void grow() {
    if (count == MAX_EDGES) {
      throw new IllegalArgumentException("a graph may have at most 1e9 edges");
    }
    ends = Arrays.copyOf(ends, (int) Math.min(MAX_EDGES, 1.25 * count));
  }

  int from(int edge) {
    return (int) (ends[edge] >>> 32);
  }

  int to(int edge) {
    return (int) ends[edge];
  }
}
