package org.normalign.internal.bridge;

import java.util.Arrays;
import java.util.List;
import org.normalign.internal.graph.DotProductModel;
import org.normalign.internal.graph.EdgeDeal;
import org.normalign.internal.graph.EdgeList;
import org.normalign.internal.graph.Embedding;
import org.normalign.internal.graph.RandomGraph;
import org.normalign.internal.graph.SparseMatrix;
import org.normalign.internal.linalg.Heap;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Streams;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.simulation.Invariance;
import org.normalign.internal.simulation.PairBatch;
import org.normalign.internal.solver.Aligner;
import org.normalign.internal.solver.Alignment;
import org.normalign.internal.solver.Criterion;
import org.normalign.internal.solver.Freedom;
import org.normalign.internal.solver.Settings;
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
   * Embeds a matrix in compressed columns.
   *
   * @param values empty if every entry is 1
   * @param directed true to take it as directed even if it is symmetric
   */
  public static Job embed(
      int[] starts, int[] indices, double[] values, int d, boolean directed, double tolerance) {
    SparseMatrix matrix = new SparseMatrix(starts, indices, values);
    return Job.start(job -> putEmbedding(job, Embedding.of(matrix, d, directed, tolerance)));
  }

  /** Embeds a dense n x n matrix. It has no results if an entry is not finite. */
  public static Job embed(double[] dense, int n, int d, boolean directed, double tolerance) {
    return Job.start(
        job -> {
          SparseMatrix matrix = SparseMatrix.of(dense, n);
          if (Double.isFinite(Vectors.maxAbs(matrix.values()))) {
            putEmbedding(job, Embedding.of(matrix, d, directed, tolerance));
          }
        });
  }

  private static void putEmbedding(Job job, Embedding embedding) {
    job.put("positions", Rows.flatten(embedding.positions()));
    job.put("values", embedding.values());
    job.put("flags", new int[] {embedding.tie() ? 1 : 0, embedding.converged() ? 1 : 0});
  }

  /**
   * Simulates pairs of dot product graphs.
   *
   * @param positions the models' n x d matrices, end to end
   */
  public static Job drawPairs(double[] positions, int n, int d, String invariance, double[] run) {
    return Job.start(
        job -> {
          Heap.require(24.0 * positions.length + 48.0 * n);
          List<RandomGraph> models =
              Arrays.stream(Rows.split(positions, positions.length / (n * d)))
                  .<RandomGraph>map(flat -> new DotProductModel(Rows.split(flat, d)))
                  .toList();
          runBatch(job, models, false, d, invariance, run);
        });
  }

  /** Simulates pairs by {@link EdgeDeal}. Vertices count from 0. */
  public static Job dealPairs(
      int[] from, int[] to, double[] chances, int n, int d, String invariance, double[] run) {
    return Job.start(
        job -> {
          List<RandomGraph> sides =
              List.of(
                  new EdgeDeal(n, from, to, chances, true),
                  new EdgeDeal(n, from, to, chances, false));
          runBatch(job, sides, true, d, invariance, run);
        });
  }

  /** {@code run} holds: global search, T_S wanted, T_R wanted, pairs, seed, threads. */
  private static void runBatch(
      Job job, List<RandomGraph> models, boolean coupled, int d, String invariance, double[] run) {
    PairBatch batch =
        new PairBatch(
            models.get(0),
            models.subList(1, models.size()),
            coupled,
            d,
            Invariance.valueOf(invariance),
            new Statistics(run[0] != 0, run[1] != 0, run[2] != 0));
    PairBatch.Outcome outcome = batch.run((int) run[3], (long) run[4], (int) run[5]);
    job.put("values", outcome.values());
    job.put("sizes", outcome.sizes());
    job.put("unconverged", new int[] {outcome.unconverged()});
  }

  /**
   * Moves the n x d matrix y onto x. Rotations cross as R's {@code y %*% rotation}.
   *
   * @param flags reflect, scale, translate, global search, LTMADS, certify
   */
  public static Job align(
      double[] x,
      double[] y,
      int d,
      double[] weights,
      double[] start,
      String criterion,
      double cutoff,
      boolean[] flags,
      int maxIterations) {
    return Job.start(
        job -> {
          double solved = start.length > 0 ? d : Math.min(d, 2.0 * x.length / d);
          Heap.require(88.0 * x.length + 40.0 * d * d + 600 * solved * solved);
          Settings settings =
              new Settings(
                  Criterion.valueOf(criterion),
                  residuals -> job.ask(Rows.flatten(residuals)),
                  cutoff,
                  new Freedom(flags[0], flags[1], flags[2]),
                  start,
                  flags[3],
                  flags[4],
                  flags[5],
                  maxIterations);
          Alignment fit = Aligner.align(Rows.split(x, d), Rows.split(y, d), weights, settings);
          job.put("rotation", fit.pose().rotation);
          job.put("translation", fit.pose().shift);
          double converged = fit.stop().converged() ? 1 : 0;
          job.put(
              "numbers",
              new double[] {
                fit.pose().scale, fit.value(), fit.lowerBound(), fit.gap(), fit.cutoff(), converged
              });
          job.put("reason", fit.stop().reason);
        });
  }

  /** The five statistics of two n x d matrices. */
  public static Job statistics(double[] x, double[] y, int d, boolean global) {
    return Job.start(
        job -> {
          Heap.require(96.0 * x.length + 600.0 * d * d);
          job.put(
              "values",
              new Statistics(global, true, true).exact(Rows.split(x, d), Rows.split(y, d)));
        });
  }

  /** An observed embedding, normalised exactly as the resampled ones are. */
  public static Job normalise(double[] x, int d, String invariance) {
    return Job.start(
        job ->
            job.put(
                "positions",
                Rows.flatten(Invariance.valueOf(invariance).normalise(Rows.split(x, d)))));
  }
}
