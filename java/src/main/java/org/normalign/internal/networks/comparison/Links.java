package org.normalign.internal.networks.comparison;

import java.util.Arrays;

/**
 * The entries of some networks, each held once as a link between two nodes. A vertex is one node,
 * or in a directed network two: node v for its row, and node {@code vertices + v} for its column.
 *
 * @param values halved for an undirected loop, which reaches its node from both ends
 * @param units what each link is resampled with: its dyad
 */
public record Links(int vertices, int nodes, int[] from, int[] to, double[] values, int[] units) {
  /** Sees one end of a link. */
  interface End {
    void accept(int link, int node, int other);
  }

  int count() {
    return from.length;
  }

  int vertex(int node) {
    return node < vertices ? node : node - vertices;
  }

  /** Visits both ends of every link. */
  void forEachEnd(End end) {
    for (int link = 0; link < from.length; link++) {
      end.accept(link, from[link], to[link]);
      end.accept(link, to[link], from[link]);
    }
  }

  /** For each vertex, its links to other vertices. */
  int[][] byVertex() {
    int[] degrees = new int[vertices];
    forEachEnd(
        (link, node, other) -> degrees[vertex(node)] += vertex(node) == vertex(other) ? 0 : 1);
    int[][] lists = Arrays.stream(degrees).mapToObj(int[]::new).toArray(int[][]::new);
    forEachEnd(
        (link, node, other) -> {
          if (vertex(node) != vertex(other)) {
            lists[vertex(node)][--degrees[vertex(node)]] = link;
          }
        });
    return lists;
  }
}
