package org.normalign.internal.networks.graph;

import java.util.Arrays;
import java.util.List;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.networks.eigen.Eigenpair;
import org.normalign.internal.networks.eigen.Eigensolver;
import org.normalign.internal.networks.eigen.Eigensolver.Spectrum;
import org.normalign.internal.networks.eigen.SymmetricOperator;
import org.normalign.internal.runtime.Heap;

/** Embeddings of several networks on the same vertices. Each matrix holds a network's transpose. */
public final class JointEmbedding {
  private JointEmbedding() {}

  /**
   * The leading singular vectors of the networks set side by side, as rows of unit length.
   *
   * @param right whether to take the transposes, which gives the right vectors of their stack
   */
  public static Embedding unfolded(
      List<SparseMatrix> graphs, int d, boolean right, double tolerance) {
    int n = graphs.get(0).size();
    return leading(new SumOfGrams(graphs, right, new double[n], new double[n]), d, tolerance);
  }

  /** The leading unit vectors of a Gram matrix, and the roots of their values. */
  public static Embedding leading(SymmetricOperator gram, int d, double tolerance) {
    Spectrum spectrum = solve(gram, d, tolerance);
    return new Embedding(
        spectrum.pairs().stream().map(JointEmbedding::oriented).toArray(double[][]::new),
        spectrum.pairs().stream().mapToDouble(pair -> Math.sqrt(Math.abs(pair.value()))).toArray(),
        spectrum.tie(),
        spectrum.converged());
  }

  /** The spectral embedding of the matrix whose block (i, j) is the mean of networks i and j. */
  public static Embedding omnibus(
      List<SparseMatrix> graphs, int d, boolean directed, double tolerance) {
    Omnibus forward = new Omnibus(graphs, true);
    SymmetricOperator operator =
        directed
            ? new OmnibusGram(forward, new Omnibus(graphs, false), new double[forward.size()])
            : forward;
    return Embedding.from(solve(operator, d, tolerance), 1, directed ? forward::multiply : null);
  }

  private static Spectrum solve(SymmetricOperator operator, int d, double tolerance) {
    double held = 24.0 * operator.entries() + 32.0 * operator.size() * d;
    Heap.require(held + Eigensolver.bytesNeeded(operator.size(), d));
    return new Eigensolver(operator.size(), d, tolerance, Heap.budget() - held)
        .solve(operator, false);
  }

  private static double[] oriented(Eigenpair pair) {
    double[] vector = pair.vector().clone();
    Vectors.scale(Math.copySign(1, Embedding.largestEntry(vector)), vector);
    return vector;
  }

  private static void apply(SparseMatrix graph, boolean forward, double[] x, double[] out) {
    if (forward) {
      graph.multiplyTransposed(x, out);
    } else {
      graph.multiply(x, out);
    }
  }

  private record SumOfGrams(List<SparseMatrix> graphs, boolean right, double[] once, double[] twice)
      implements SymmetricOperator {
    @Override
    public int size() {
      return once.length;
    }

    @Override
    public long entries() {
      return graphs.stream().mapToLong(SparseMatrix::entries).sum();
    }

    @Override
    public void multiply(double[] x, double[] out) {
      Arrays.fill(out, 0);
      for (SparseMatrix graph : graphs) {
        apply(graph, right, x, once);
        apply(graph, !right, once, twice);
        Vectors.addScaled(1, twice, out);
      }
    }
  }

  /** Block i of a product is {@code (A_i sum(x_j) + sum(A_j x_j)) / 2}, so no block is formed. */
  private record Omnibus(List<SparseMatrix> graphs, boolean forward) implements SymmetricOperator {
    @Override
    public int size() {
      return Math.multiplyExact(graphs.size(), graphs.get(0).size());
    }

    @Override
    public long entries() {
      return graphs.stream().mapToLong(SparseMatrix::entries).sum();
    }

    @Override
    public void multiply(double[] x, double[] out) {
      double[][] parts = Rows.split(x, graphs.size());
      int n = parts[0].length;
      double[] sum = new double[n];
      double[] images = new double[n];
      double[] image = new double[n];
      for (int j = 0; j < parts.length; j++) {
        Vectors.addScaled(0.5, parts[j], sum);
        apply(graphs.get(j), forward, parts[j], image);
        Vectors.addScaled(0.5, image, images);
      }
      for (int i = 0; i < parts.length; i++) {
        apply(graphs.get(i), forward, sum, image);
        Vectors.addScaled(1, images, image);
        System.arraycopy(image, 0, out, i * n, n);
      }
    }
  }

  private record OmnibusGram(Omnibus forward, Omnibus back, double[] scratch)
      implements SymmetricOperator {
    @Override
    public int size() {
      return scratch.length;
    }

    @Override
    public long entries() {
      return forward.entries();
    }

    @Override
    public void multiply(double[] x, double[] out) {
      forward.multiply(x, scratch);
      back.multiply(scratch, out);
    }
  }
}
