package org.normalign.internal.networks.graph;

import org.apache.commons.rng.UniformRandomProvider;

/** A distribution of undirected graphs without loops. Implementations are immutable. */
public interface RandomGraph {
  /** The number of vertices. */
  int vertices();

  /** Roughly the mean number of edges, for planning memory. */
  double expectedEdges();

  /** Whether a draw may be so nearly fixed that it can keep exact symmetries. */
  boolean nearsCertainty();

  /** Overwrites the list with one draw. */
  void sample(UniformRandomProvider random, EdgeList edges);
}
