package org.normalign.internal.bridge;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.normalign.internal.graph.Embedding;
import org.normalign.internal.graph.SparseMatrix;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;

/** The calls on given networks. */
final class NetworkCalls {
  private NetworkCalls() {}

  /** Embeds a matrix in compressed columns, whose values are empty if all are 1. */
  static Consumer<Job> embed(Arguments given) {
    SparseMatrix matrix =
        new SparseMatrix(
            given.integers("starts"), given.integers("indices"), given.doubles("values"));
    return embedding(given, () -> matrix);
  }

  static Consumer<Job> embedDense(Arguments given) {
    double[] dense = given.doubles("values");
    int n = given.integer("n");
    return embedding(given, () -> SparseMatrix.of(dense, n));
  }

  private static Consumer<Job> embedding(Arguments given, Supplier<SparseMatrix> source) {
    int d = given.integer("d");
    boolean directed = given.flag("directed");
    double tolerance = given.number("tolerance");
    return job -> {
      SparseMatrix matrix = source.get();
      boolean finite = Double.isFinite(Vectors.maxAbs(matrix.values()));
      job.put("finite", finite);
      if (finite) {
        Embedding embedding = Embedding.of(matrix, d, directed, tolerance);
        job.put("positions", Rows.flatten(embedding.positions()));
        job.put("values", embedding.values());
        job.put("tie", embedding.tie());
        job.put("converged", embedding.converged());
      }
    };
  }
}
