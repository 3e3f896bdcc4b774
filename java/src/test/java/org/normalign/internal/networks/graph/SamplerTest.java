package org.normalign.internal.networks.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.normalign.Clouds;
import org.normalign.internal.runtime.Streams;

class SamplerTest {
  private static final int DRAWS = 4000;

  static Stream<double[][]> positions() {
    Random random = new Random(1);
    double[][] blocks = new double[2][60];
    Arrays.fill(blocks[0], 0.3);
    Arrays.setAll(blocks[1], v -> v < 25 ? 0.35 : -0.4);
    double[][] hubs = new double[1][60];
    Arrays.setAll(hubs[0], v -> v > 56 ? 0 : 3.0 / (1 + v));
    return Stream.of(
        blocks,
        hubs,
        Clouds.normal(3, 60, random).scalarMultiply(0.2).getData(),
        Clouds.normal(4, 60, random).scalarMultiply(0.7).getData());
  }

  /** Exact binomial tails with Bonferroni's bound, and two z tests: false alarms below 1e-4. */
  @ParameterizedTest
  @MethodSource("positions")
  void edgesAreIndependentWithTheClippedProbabilities(double[][] positions) {
    RealMatrix x = MatrixUtils.createRealMatrix(positions);
    RealMatrix products = x.transpose().multiply(x);
    int n = products.getRowDimension();
    DotProductModel model = new DotProductModel(positions);
    EdgeList edges = new EdgeList(0);
    int[][] counts = new int[n][n];
    var totals = new SummaryStatistics();
    for (int draw = 0; draw < DRAWS; draw++) {
      model.sample(Streams.of(1, draw, 0), edges);
      totals.addValue(edges.count);
      SparseMatrix graph = SparseMatrix.of(edges);
      for (int i = 0; i < n; i++) {
        for (int k = graph.starts()[i]; k < graph.starts()[i + 1]; k++) {
          counts[i][graph.columns()[k]]++;
        }
      }
    }
    double mean = 0;
    double variance = 0;
    for (int i = 0; i < n; i++) {
      assertEquals(0, counts[i][i]);
      for (int j = 0; j < i; j++) {
        double p = Math.max(0, Math.min(1, products.getEntry(i, j)));
        var law = new BinomialDistribution(null, DRAWS, p);
        double tail =
            Math.min(
                law.cumulativeProbability(counts[i][j]),
                1 - law.cumulativeProbability(counts[i][j] - 1));
        assertTrue(tail > 5e-5 / (n * n), counts[i][j] + " edges at probability " + p);
        mean += p;
        variance += p * (1 - p);
      }
    }
    assertEquals(mean, totals.getMean(), 4.5 * Math.sqrt(variance / DRAWS));
    assertEquals(1, totals.getVariance() / variance, 4.5 * Math.sqrt(2.0 / DRAWS));
  }

  @Test
  void dealKeepsTheSumOfTheGraphs() {
    int[] from = IntStream.range(0, 50).toArray();
    int[] to = IntStream.range(1, 51).toArray();
    double[] chances = IntStream.range(0, 40).mapToDouble(e -> e == 0 ? 1 : 0.5).toArray();
    int[] copies = new int[50];
    for (boolean first : new boolean[] {true, false}) {
      EdgeList edges = new EdgeList(0);
      new EdgeDeal(51, from, to, chances, first).sample(Streams.fixed(1), edges);
      assertEquals(first, edges.from(0) == 0);
      IntStream.range(0, edges.count).forEach(e -> copies[edges.from(e)]++);
    }
    assertArrayEquals(IntStream.range(0, 50).map(e -> e < 40 ? 1 : 2).toArray(), copies);
  }
}
