package org.normalign.internal.networks.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.networks.eigen.Eigenpair;
import org.normalign.internal.networks.eigen.Eigensolver;
import org.normalign.internal.networks.eigen.SymmetricOperator;
import org.normalign.internal.runtime.Streams;

class EmbeddingTest {
  private static final int GRAPHS = Integer.getInteger("graphs", 200);

  private static DotProductModel blocks(int n, double degree) {
    double[][] positions = new double[2][n];
    Arrays.fill(positions[0], Math.sqrt(degree / n));
    Arrays.setAll(positions[1], v -> (v % 2 - 0.5) * Math.sqrt(degree / n));
    return new DotProductModel(positions);
  }

  private static SparseMatrix draw(RandomGraph model, long seed) {
    EdgeList edges = new EdgeList(0);
    model.sample(Streams.fixed(seed), edges);
    SparseMatrix graph = SparseMatrix.of(edges);
    graph.sortRows();
    return graph;
  }

  @Property(tries = 50, seed = "1")
  void slicedProductsEqualThePlainOne(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 70) int n) {
    EdgeList edges = new EdgeList(0);
    SlicedAdjacency sliced = new SlicedAdjacency(n);
    for (double degree : new double[] {20, 0.5}) {
      blocks(n, degree).sample(Streams.fixed(seed), edges);
      sliced.load(edges);
      double[] x = new Random(seed).ints(n, -99, 99).asDoubleStream().toArray();
      double[] ranked = new double[n];
      float[] single = new float[n];
      for (int v = 0; v < n; v++) {
        ranked[sliced.row[v]] = x[v];
        single[sliced.row[v]] = (float) x[v];
      }
      double[] expected = new double[n];
      double[] product = new double[n];
      float[] singleProduct = new float[n];
      SparseMatrix.of(edges).multiply(x, expected);
      sliced.multiply(ranked, product);
      sliced.multiplySingle(single, singleProduct);
      for (int v = 0; v < n; v++) {
        assertEquals(expected[v], product[sliced.row[v]], 0);
        assertEquals(expected[v], singleProduct[sliced.row[v]], 0);
      }
    }
  }

  @Property(tries = 60, seed = "2")
  void leadingEigenvaluesMatchCommonsMath(
      @ForAll long seed,
      @ForAll @IntRange(min = 8, max = 90) int n,
      @ForAll @IntRange(min = 1, max = 8) int d) {
    SparseMatrix graph = draw(blocks(n, Math.floorMod(seed, 12) / 2.0), seed);
    double[][] dense = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int k = graph.starts()[i]; k < graph.starts()[i + 1]; k++) {
        dense[i][graph.columns()[k]] = 1;
      }
    }
    // Its SVD gives the magnitudes, and copes with the many repeats.
    double[] expected =
        new SingularValueDecomposition(MatrixUtils.createRealMatrix(dense)).getSingularValues();
    Embedding embedding = Embedding.of(graph, d, false, 1e-10, 2);
    assertArrayEquals(
        Arrays.copyOf(expected, d),
        Arrays.stream(embedding.values()).map(Math::abs).toArray(),
        1e-9);
    assertEquals(
        d < n && expected[d] > 1e-9 && expected[d - 1] - expected[d] < 1e-9, embedding.tie());
  }

  /**
   * Every residual must meet the tolerance. One start vector can hide an eigenvalue, in about one
   * graph of 4000, so a few may be of the next eigenvalue: the allowance fails once in 10^4 seeds.
   */
  @Test
  void batchEmbeddingsMeetTheToleranceAtTheLeadingEigenvalues() {
    DotProductModel model = blocks(1000, 7);
    DrawEmbedder embedder = new DrawEmbedder(1000, 3, 4000, 1e7);
    int hidden = 0;
    for (int seed = 0; seed < GRAPHS; seed++) {
      embedder.draw(model, Streams.fixed(seed));
      double[][] positions = embedder.embed();
      SparseMatrix graph = draw(model, seed);
      double[] leading = Embedding.of(graph, 3, false, 1e-8, 2).values();
      boolean matches = true;
      for (int k = 0; k < 3; k++) {
        double magnitude = Vectors.dot(positions[k], positions[k]);
        double[] residual = new double[1000];
        graph.multiply(positions[k], residual);
        Vectors.addScaled(
            -Math.copySign(magnitude, Vectors.dot(residual, positions[k])), positions[k], residual);
        assertTrue(Vectors.norm(residual) <= 1e-5 * Math.pow(magnitude, 1.5));
        matches &= Math.abs(magnitude - Math.abs(leading[k])) <= 1e-5 * magnitude;
      }
      hidden += matches ? 0 : 1;
    }
    System.out.println("An eigenvalue was hidden in " + hidden + " of " + GRAPHS + " graphs");
    assertTrue(
        hidden
            <= new BinomialDistribution(null, GRAPHS, 2.5e-4)
                .inverseCumulativeProbability(1 - 1e-4));
  }

  @Test
  void batchFindsTheRepeatedEigenvalueOfEqualCliques() {
    double[][] positions = new double[3][300];
    IntStream.range(0, 300).forEach(v -> positions[v % 3][v] = 1);
    DrawEmbedder embedder = new DrawEmbedder(300, 3, 15000, 1e7);
    embedder.draw(new DotProductModel(positions), Streams.fixed(0));
    for (double[] coordinate : embedder.embed()) {
      assertEquals(99, Vectors.dot(coordinate, coordinate), 1e-6);
    }
  }

  @Test
  void shortMemoryFallsBackOnRestarts() {
    SparseMatrix graph = draw(blocks(500, 6), 1);
    var tight = new Eigensolver(500, 4, 1e-9, 0).solve(graph, false).pairs();
    assertArrayEquals(
        Embedding.of(graph, 4, false, 1e-9, 2).values(),
        tight.stream().mapToDouble(Eigenpair::value).toArray(),
        1e-10);
  }

  @Property(tries = 100, seed = "3")
  void oneChangedEntryEndsSymmetry(@ForAll long seed, @ForAll @IntRange(min = 2, max = 99) int n) {
    Random random = new Random(seed);
    double[] dense = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        dense[i * n + j] = random.nextInt(2);
        dense[j * n + i] = dense[i * n + j];
      }
    }
    SparseMatrix symmetric = SparseMatrix.of(dense.clone(), n);
    assertEquals(Vectors.sum(dense), (double) symmetric.entries());
    assertTrue(symmetric.isSymmetric() && new PackedAdjacency(symmetric).isSymmetric());
    int row = random.nextInt(n);
    int cell = row * n + (row + 1 + random.nextInt(n - 1)) % n;
    dense[cell] = 1 - dense[cell];
    SparseMatrix changed = SparseMatrix.of(dense, n);
    assertFalse(changed.isSymmetric() || new PackedAdjacency(changed).isSymmetric());
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "32, 15", "101, 50", "65536, 2", "150001, 2"})
  void packedAndTiledProductsEqualThePlainOne(int n, double degree) {
    Random random = new Random(n);
    SparseMatrix plain = draw(blocks(n, degree), 1);
    double[] weights = random.ints(plain.entries(), 1, 9).asDoubleStream().toArray();
    SparseMatrix weighted = new SparseMatrix(plain.starts(), plain.columns(), weights);
    double[] x = random.ints(n, -99, 99).asDoubleStream().toArray();
    Function<SymmetricOperator, double[]> product =
        operator -> {
          double[] out = x.clone();
          operator.multiply(x, out);
          return out;
        };
    assertArrayEquals(
        product.apply(plain),
        product.apply(n < 1000 ? new PackedAdjacency(plain) : new TiledMatrix(plain, 2)));
    assertArrayEquals(product.apply(weighted), product.apply(new TiledMatrix(weighted, 2)));
  }
}
