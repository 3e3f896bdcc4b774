package org.normalign.internal.networks.graph;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.networks.graph.Tiling.Tile;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Heap;
import org.normalign.internal.runtime.Streams;

/**
 * A random dot product graph: independent edges whose probabilities are inner products clipped to
 * [0, 1]. Immutable.
 *
 * <p>In each tile of a {@link Tiling}, geometric skips propose pairs at the tile's bound, and
 * thinning makes each one exactly Bernoulli. For fixed d the expected cost is O(n + edges).
 */
public final class DotProductModel implements RandomGraph {
  private final int dimension;

  /** The vertices by falling length of position. */
  private final int[] vertex;

  /** Positions in that order, one after another. */
  private final double[] sorted;

  private final List<Tile> tiles;

  /** For each tile, the rate of a Poisson process that hits a cell as often as the bound. */
  private final double[] rates;

  /** Takes one row of {@code positions} for each coordinate. */
  public DotProductModel(double[][] positions) {
    dimension = positions.length;
    Heap.require((24.0 * dimension + 48) * positions[0].length);
    double[] lengths = Rows.columnNorms(positions);
    vertex =
        IntStream.range(0, lengths.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -lengths[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    sorted = new double[Math.multiplyExact(vertex.length, dimension)];
    Arrays.setAll(sorted, k -> positions[k % dimension][vertex[k / dimension]]);
    tiles =
        Tiling.of(sorted, Arrays.stream(vertex).mapToDouble(i -> lengths[i]).toArray(), dimension);
    rates = tiles.stream().mapToDouble(tile -> -Math.log1p(-tile.bound())).toArray();
  }

  @Override
  public int vertices() {
    return vertex.length;
  }

  @Override
  public boolean nearsCertainty() {
    return Vectors.maxAbs(rates) > 2.3;
  }

  /** An estimate from a few pairs of each tile. */
  @Override
  public double expectedEdges() {
    UniformRandomProvider random = Streams.fixed(0);
    int probes = 16;
    double total = 0;
    for (Tile tile : tiles) {
      for (int k = 0; k < probes; k++) {
        int i = tile.row() + random.nextInt(tile.rows());
        int j = tile.column() + random.nextInt(tile.columns());
        if (j < i) {
          total += Math.max(0, Math.min(1, product(i, j))) * tile.rows() * tile.columns() / probes;
        }
      }
    }
    return total;
  }

  @Override
  public void sample(UniformRandomProvider random, EdgeList edges) {
    ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
    edges.clear(vertex);
    for (int k = 0; k < rates.length; k++) {
      Cancellation.check();
      if (tiles.get(k).bound() > 0.4) {
        sampleEveryPair(tiles.get(k), random, edges);
      } else {
        sampleBySkips(tiles.get(k), rates[k], exponential, edges);
      }
    }
  }

  /** One draw, with sorted rows. */
  public SparseMatrix draw(UniformRandomProvider random) {
    double expected = expectedEdges();
    Heap.require(17 * expected + 16.0 * sorted.length + 8.0 * vertices());
    EdgeList edges = new EdgeList(expected);
    sample(random, edges);
    SparseMatrix graph = SparseMatrix.of(edges);
    graph.sortRows();
    return graph;
  }

  private void sampleEveryPair(Tile tile, UniformRandomProvider random, EdgeList edges) {
    for (int i = tile.row(); i < tile.row() + tile.rows(); i++) {
      for (int j = tile.column(); j < Math.min(i, tile.column() + tile.columns()); j++) {
        edges.add(i, j, EdgeList.isBelow(random.nextDouble(), product(i, j)));
      }
    }
  }

  /**
   * One exponential does both jobs. Its whole part, in cells, is the skip. The time z left over is
   * when the process first hits that cell, and 1 - exp(-z) is uniform below the bound.
   */
  private void sampleBySkips(
      Tile tile, double rate, ZigguratSampler.Exponential exponential, EdgeList edges) {
    double columns = tile.columns();
    double cells = tile.rows() * columns;
    double perColumn = 1 / columns;
    double perRate = 1 / rate;
    double cell = -1;
    while (true) {
      double skip = exponential.sample() * perRate;
      double whole = Math.floor(skip);
      cell += 1 + whole;
      if (!(cell < cells)) {
        return;
      }
      double row = Math.floor((cell + 0.5) * perColumn);
      int i = tile.row() + (int) row;
      int j = tile.column() + (int) (cell - row * columns);
      double probability = product(i, j);
      double z = (skip - whole) * rate;
      // 1 - exp(-z) is within z^2 / 2 of z, which nearly always settles the comparison.
      double uniform = Math.abs(z - probability) > z * z / 2 ? z : -Math.expm1(-z);
      edges.add(i, j, EdgeList.isBelow(uniform, probability) & ((j - i) >>> 31));
    }
  }

  private double product(int i, int j) {
    int a = i * dimension;
    int b = j * dimension;
    if (dimension == 3) { // The paper's case; a loop this short is mostly overhead.
      return sorted[a] * sorted[b] + sorted[a + 1] * sorted[b + 1] + sorted[a + 2] * sorted[b + 2];
    }
    double sum = 0;
    for (int k = 0; k < dimension; k++) {
      sum += sorted[a + k] * sorted[b + k];
    }
    return sum;
  }
}
