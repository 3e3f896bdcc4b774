package org.normalign.internal.networks.graph;

import java.util.Arrays;
import java.util.Random;
import org.normalign.internal.points.solver.Statistics;
import org.normalign.internal.runtime.Streams;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The stages of a simulated pair, and how draws and products grow, at mean degree 7. */
public class GraphBenchmark {
  /** Three blocks with the diffuse alternative's noise, as in the paper's first figure. */
  static DotProductModel model(int n) {
    Random random = new Random(1);
    double[][] positions = new double[3][n];
    for (int k = 0; k < 3; k++) {
      for (int v = 0; v < n; v++) {
        double centre = v % 3 == k ? 2.5 : 1.04;
        positions[k][v] = (centre + 0.25 * random.nextGaussian()) / Math.sqrt(n);
      }
    }
    return new DotProductModel(positions);
  }

  /** Two embeddings at the paper's size. */
  @State(Scope.Thread)
  public static class Pair {
    final DotProductModel model = model(1000);
    final DrawEmbedder embedder = new DrawEmbedder(1000, 3, 4000, 1e7);
    final double[][][] embeddings = new double[64][][];
    int counter;

    @Setup
    public void embed() {
      Arrays.setAll(embeddings, k -> next());
    }

    double[][] next() {
      embedder.draw(model, Streams.fixed(counter++));
      return embedder.embed();
    }
  }

  /** One graph of a given size. */
  @State(Scope.Thread)
  public static class Sized {
    @Param({"1000", "10000", "100000"})
    int n;

    DotProductModel model;
    SparseMatrix matrix;
    double[] vector;
    double[] product;
    int counter;

    @Setup
    public void draw() {
      model = model(n);
      matrix = SparseMatrix.of(next());
      vector = new Random(1).doubles(n).toArray();
      product = new double[n];
    }

    EdgeList next() {
      EdgeList edges = new EdgeList(3.6 * n);
      model.sample(Streams.fixed(counter++), edges);
      return edges;
    }
  }

  /** One graph in the batch's layout. */
  @State(Scope.Thread)
  public static class Sliced {
    final SlicedAdjacency matrix = new SlicedAdjacency(1000);
    final float[] vector = new float[1000];
    final float[] product = new float[1000];

    @Setup
    public void load() {
      EdgeList edges = new EdgeList(4000);
      model(1000).sample(Streams.fixed(0), edges);
      matrix.load(edges);
      Arrays.fill(vector, 1);
    }
  }

  @Benchmark
  public Object draw(Sized state) {
    return state.next();
  }

  @Benchmark
  public void productPlain(Sized state) {
    state.matrix.multiply(state.vector, state.product);
  }

  @Benchmark
  public void productSliced(Sliced state) {
    state.matrix.multiplySingle(state.vector, state.product);
  }

  @Benchmark
  public Object drawAndEmbed(Pair state) {
    return state.next();
  }

  @Benchmark
  public Object fiveStatistics(Pair state) {
    int k = state.counter++ % (state.embeddings.length - 1);
    return new Statistics(false, true, true).quick(state.embeddings[k], state.embeddings[k + 1]);
  }
}
