package org.normalign.internal.networks.graph;

import org.apache.commons.rng.UniformRandomProvider;
import org.normalign.internal.networks.eigen.Eigensolver;
import org.normalign.internal.networks.eigen.Eigensolver.Spectrum;

/** Draws graphs of one size and embeds them, reusing its workspace: one a thread. */
public final class DrawEmbedder {
  /** The residual tolerance of the paper's scripts. */
  public static final double TOLERANCE = 1e-5;

  private final EdgeList edges;
  private final SlicedAdjacency sliced;
  private final Eigensolver solver;
  private final int vertices;
  private final int dimension;
  private boolean simple;
  private int unconverged;

  /** Plans for graphs of about this size, within that many bytes. */
  public DrawEmbedder(int vertices, int dimension, double expectedEdges, double bytes) {
    this.vertices = vertices;
    this.dimension = dimension;
    edges = new EdgeList(expectedEdges);
    sliced = vertices <= SlicedAdjacency.MAX_VERTICES ? new SlicedAdjacency(vertices) : null;
    double spare = bytes - graphBytes(vertices, dimension, expectedEdges);
    solver = new Eigensolver(vertices, dimension, TOLERANCE, spare);
  }

  /** The least memory that one of these needs. */
  public static double bytesNeeded(int vertices, int dimension, double expectedEdges) {
    return graphBytes(vertices, dimension, expectedEdges)
        + Eigensolver.bytesNeeded(vertices, dimension);
  }

  /** The further memory with which it is fastest. */
  public static double bytesWanted(int vertices) {
    return Eigensolver.bytesWanted(vertices);
  }

  private static double graphBytes(int vertices, int dimension, double expectedEdges) {
    return 26 * expectedEdges + 64.0 * vertices * dimension + (1 << 20);
  }

  /** Replaces the current graph by a draw. */
  public void draw(RandomGraph model, UniformRandomProvider random) {
    model.sample(random, edges);
    // Repeats come from symmetry, which only tiny, shattered or near-certain graphs have.
    simple = vertices > 20 * dimension && edges.count > 1.5 * vertices && !model.nearsCertainty();
  }

  /** The current graph's spectral embedding, a row for each coordinate. */
  public double[][] embed() {
    if (sliced != null) {
      sliced.load(edges);
    }
    Spectrum spectrum =
        solver.solve(sliced != null ? sliced : SparseMatrix.of(edges).fastest(1), simple);
    unconverged += spectrum.converged() ? 0 : 1;
    double[][] positions = new double[dimension][vertices];
    for (int k = 0; k < dimension; k++) {
      double[] vector = spectrum.pairs().get(k).vector();
      double length = Math.sqrt(Math.abs(spectrum.pairs().get(k).value()));
      for (int v = 0; v < vector.length; v++) {
        positions[k][v] = length * vector[sliced != null ? sliced.row[v] : v];
      }
    }
    return positions;
  }

  /** How many embeddings so far stopped short of the tolerance. */
  public int unconverged() {
    return unconverged;
  }
}
