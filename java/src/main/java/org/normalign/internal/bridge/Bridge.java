package org.normalign.internal.bridge;

import java.util.Arrays;
import java.util.List;
import org.normalign.internal.graph.DotProductModel;
import org.normalign.internal.graph.EdgeList;
import org.normalign.internal.graph.SparseMatrix;
import org.normalign.internal.linalg.Heap;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Streams;
import org.normalign.internal.simulation.Invariance;
import org.normalign.internal.simulation.PairBatch;
import org.normalign.internal.solver.Statistics;

/**
 * All that the R package calls. R has checked every argument. Matrices cross as R stores them, so
 * the columns of an n x d matrix arrive as the rows that the core wants.
 */
public final class Bridge {
  private Bridge() {}

  /** The heap's limit in bytes. */
  public static double maxHeap() {
    return (double) Runtime.getRuntime().maxMemory();
  }

  /** Draws a graph, as sorted compressed columns. */
  public static Job sample(double[] positions, int d, double seed) {
    return Job.start(
        job -> {
          Heap.require(24.0 * positions.length + 48.0 * positions.length / d);
          DotProductModel model = new DotProductModel(Rows.split(positions, d));
          double expected = model.expectedEdges();
          Heap.require(17 * expected + 16.0 * positions.length + 8.0 * model.vertices());
          EdgeList edges = new EdgeList(expected);
          model.sample(Streams.of((long) seed, 0, 0), edges);
          SparseMatrix graph = SparseMatrix.of(edges);
          graph.sortRows();
          job.put("starts", graph.starts());
          job.put("indices", graph.columns());
        });
  }

  /**
   * Runs a {@link PairBatch}.
   *
   * @param positions the models' n x d matrices, end to end
   * @param negative how many of the last coordinates count negatively in the inner product
   * @param searches global or not, T_S wanted, T_R wanted
   */
  public static Job pairs(
      double[] positions,
      int n,
      int d,
      int negative,
      String invariance,
      boolean[] searches,
      int pairs,
      double seed,
      int threads) {
    return Job.start(
        job -> {
          Heap.require(24.0 * positions.length + 48.0 * n);
          List<DotProductModel> models =
              Arrays.stream(Rows.split(positions, positions.length / (n * d)))
                  .map(flat -> new DotProductModel(Rows.split(flat, d), negative))
                  .toList();
          PairBatch.Outcome outcome =
              new PairBatch(
                      models.get(0),
                      models.subList(1, models.size()),
                      d,
                      Invariance.valueOf(invariance),
                      new Statistics(searches[0], searches[1], searches[2]))
                  .run(pairs, (long) seed, threads);
          job.put("values", outcome.values());
          job.put("unconverged", new int[] {outcome.unconverged()});
        });
  }

  /** The five statistics of two n x d matrices. */
  public static Job statistics(double[] x, double[] y, int d, String invariance, boolean global) {
    return Job.start(
        job -> {
          Heap.require(96.0 * x.length + 400.0 * d * d);
          Invariance freedom = Invariance.valueOf(invariance);
          double[][] a = freedom.normalise(Rows.split(x, d));
          double[][] b = freedom.normalise(Rows.split(y, d));
          job.put("values", new Statistics(global, true, true).exact(a, b));
        });
  }
}
