package org.normalign.internal.networks.comparison;

import java.util.Arrays;
import org.normalign.internal.linalg.Vectors;

/**
 * The connected sets among the edges that pass a threshold. Each weighs the sum of their excesses.
 */
final class Subnetworks {
  private int[] edges = new int[16];
  private double[] excesses = new double[16];
  private int count;

  void add(int edge, double excess) {
    if (count == edges.length) {
      edges = Arrays.copyOf(edges, 2 * count);
      excesses = Arrays.copyOf(excesses, 2 * count);
    }
    edges[count] = edge;
    excesses[count++] = excess;
  }

  double total() {
    return Vectors.sum(excesses);
  }

  /** The weight of the heaviest. Both arrays are room, with a place for each vertex. */
  double heaviest(EdgeTable table, int[] parents, double[] weights) {
    for (int k = 0; k < count; k++) {
      for (int vertex : new int[] {table.from()[edges[k]], table.to()[edges[k]]}) {
        parents[vertex] = vertex;
        weights[vertex] = 0;
      }
    }
    double heaviest = 0;
    for (int k = 0; k < count; k++) {
      int kept = root(parents, table.from()[edges[k]]);
      int joined = root(parents, table.to()[edges[k]]);
      weights[kept] += excesses[k] + (kept == joined ? 0 : weights[joined]);
      parents[joined] = kept;
      heaviest = Math.max(heaviest, weights[kept]);
    }
    return heaviest;
  }

  /** For each edge, one more than a vertex that stands for its set, or 0 if it did not pass. */
  int[] labels(EdgeTable table) {
    int[] parents = new int[table.vertices()];
    heaviest(table, parents, new double[parents.length]);
    int[] labels = new int[table.from().length];
    for (int k = 0; k < count; k++) {
      labels[edges[k]] = 1 + root(parents, table.from()[edges[k]]);
    }
    return labels;
  }

  private static int root(int[] parents, int vertex) {
    int at = vertex;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
