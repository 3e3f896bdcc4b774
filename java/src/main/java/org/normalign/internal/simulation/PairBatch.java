package org.normalign.internal.simulation;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.networks.graph.DrawEmbedder;
import org.normalign.internal.networks.graph.RandomGraph;
import org.normalign.internal.points.solver.Statistics;
import org.normalign.internal.runtime.Heap;
import org.normalign.internal.runtime.Progress;
import org.normalign.internal.runtime.Streams;
import org.normalign.internal.runtime.Workers;

/**
 * Draws, embeds and aligns pairs of graphs. Each graph of the first model is paired with one graph
 * of every other model. Every pair has its own random streams, so threads do not change the result.
 *
 * @param coupled whether the graphs of a pair are drawn from equal streams, as an {@code EdgeDeal}
 *     needs, or independently
 */
public record PairBatch(
    RandomGraph first,
    List<RandomGraph> others,
    boolean coupled,
    int dimension,
    Invariance invariance,
    Statistics statistics) {

  /**
   * The results of a batch.
   *
   * @param values for each other model, for each statistic, a value for each pair
   * @param sizes for each model, for each dimension, the eigenvalue's magnitude in each pair
   * @param unconverged how many embeddings stopped short of the tolerance
   */
  public record Outcome(double[] values, double[] sizes, int unconverged) {}

  /** Runs on at most that many threads: fewer if the heap is short. */
  public Outcome run(int pairs, long seed, int threads) {
    double edges =
        Stream.concat(Stream.of(first), others.stream())
            .mapToDouble(RandomGraph::expectedEdges)
            .max()
            .orElseThrow();
    double each = DrawEmbedder.bytesNeeded(first.vertices(), dimension, edges);
    double results = (double) pairs * others.size() * Statistics.COUNT;
    double spectra = (double) pairs * (1 + others.size()) * dimension;
    double shared =
        8 * (results + spectra) + 12.0 * first.vertices() * dimension * (1 + 2 * others.size());
    Heap.require(shared + each);
    double spare = Heap.budget() - shared;
    // Room for the fast eigensolver is worth more than threads, and must not depend on them.
    double allowance = Math.min(spare, each + DrawEmbedder.bytesWanted(first.vertices()));
    int workers = (int) Math.min(Math.min(threads, pairs), spare / allowance);
    double[] values = new double[Math.toIntExact((long) results)];
    double[] sizes = new double[Math.toIntExact((long) spectra)];
    AtomicInteger next = new AtomicInteger();
    AtomicInteger unconverged = new AtomicInteger();
    Workers.run(
        workers,
        () -> {
          DrawEmbedder embedder = new DrawEmbedder(first.vertices(), dimension, edges, allowance);
          for (int pair = next.getAndIncrement(); pair < pairs; pair = next.getAndIncrement()) {
            runPair(embedder, seed, pair, values, sizes);
            Progress.add(1);
          }
          unconverged.addAndGet(embedder.unconverged());
        });
    return new Outcome(values, sizes, unconverged.get());
  }

  private void runPair(
      DrawEmbedder embedder, long seed, int pair, double[] values, double[] sizes) {
    int pairs = values.length / (others.size() * Statistics.COUNT);
    embedder.draw(first, Streams.of(seed, pair, 0));
    double[][] a = embed(embedder, sizes, pair, pairs);
    for (int model = 0; model < others.size(); model++) {
      embedder.draw(others.get(model), Streams.of(seed, pair, coupled ? 0 : model + 1L));
      double[][] b = embed(embedder, sizes, (model + 1) * dimension * pairs + pair, pairs);
      double[] found = statistics.quick(a, b);
      for (int k = 0; k < found.length; k++) {
        values[(model * Statistics.COUNT + k) * pairs + pair] = found[k];
      }
    }
  }

  private double[][] embed(DrawEmbedder embedder, double[] sizes, int offset, int stride) {
    double[][] positions = embedder.embed();
    for (int k = 0; k < dimension; k++) {
      sizes[offset + k * stride] = Vectors.dot(positions[k], positions[k]);
    }
    return invariance.normalise(positions);
  }
}
