package org.normalign.internal.networks.graph;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.normalign.internal.linalg.Vectors;

/**
 * One side of a random deal of two graphs' edges. An edge that both have stays in both, and any
 * other goes to exactly one side, provided that the two sides are drawn from equal streams.
 */
public final class EdgeDeal implements RandomGraph {
  private final int[] vertex;
  private final int[] from;
  private final int[] to;
  private final double[] chances;
  private final int side;

  /**
   * Shares the arrays.
   *
   * @param chances for each of the first edges, the chance that it goes to the first side; the
   *     remaining edges are in both graphs
   */
  public EdgeDeal(int vertices, int[] from, int[] to, double[] chances, boolean first) {
    vertex = IntStream.range(0, vertices).toArray();
    this.from = from;
    this.to = to;
    this.chances = chances;
    side = first ? 0 : 1;
  }

  @Override
  public int vertices() {
    return vertex.length;
  }

  @Override
  public double expectedEdges() {
    double toFirst = Vectors.sum(chances);
    return from.length - (side == 0 ? chances.length - toFirst : toFirst);
  }

  @Override
  public boolean nearsCertainty() {
    return chances.length < 0.25 * from.length;
  }

  @Override
  public void sample(UniformRandomProvider random, EdgeList edges) {
    edges.clear(vertex);
    for (int e = 0; e < chances.length; e++) {
      edges.add(from[e], to[e], EdgeList.isBelow(random.nextDouble(), chances[e]) ^ side);
    }
    for (int e = chances.length; e < from.length; e++) {
      edges.add(from[e], to[e], 1);
    }
  }
}
