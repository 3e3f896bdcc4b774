package org.normalign.internal.networks.graph;

import java.util.Arrays;
import org.normalign.internal.networks.eigen.SymmetricOperator;
import org.normalign.internal.runtime.Workers;

/**
 * A huge sparse matrix, cut into tiles whose stretches of the two vectors fit in cache. By plain
 * rows, nearly every entry would wait on main memory. Threads take whole bands of rows.
 */
final class TiledMatrix implements SymmetricOperator {
  private static final int ROW_BITS = 16;
  private static final int COLUMN_BITS = 14;

  /**
   * The tiles of some rows.
   *
   * @param cells each entry's row and column within its tile
   */
  private record Band(int[] tileEnd, int[] cells, double[] values) {}

  private final int size;
  private final long entries;
  private final int threads;
  private final Band[] bands;

  TiledMatrix(SparseMatrix matrix, int threads) {
    this.threads = threads;
    size = matrix.size();
    entries = matrix.entries();
    bands = new Band[((size - 1) >> ROW_BITS) + 1];
    Workers.forEach(
        bands.length, threads, () -> band -> bands[band] = cut(matrix, band << ROW_BITS));
  }

  private static Band cut(SparseMatrix matrix, int first) {
    int end = Math.min(matrix.size(), first + (1 << ROW_BITS));
    int[] starts = matrix.starts();
    int[] columns = matrix.columns();
    int[] tileEnd = new int[(matrix.size() >> COLUMN_BITS) + 2];
    for (int k = starts[first]; k < starts[end]; k++) {
      tileEnd[(columns[k] >> COLUMN_BITS) + 1]++;
    }
    for (int tile = 1; tile < tileEnd.length; tile++) {
      tileEnd[tile] += tileEnd[tile - 1];
    }
    int[] cells = new int[starts[end] - starts[first]];
    double[] values = new double[matrix.values().length == 0 ? 0 : cells.length];
    for (int i = first; i < end; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        int place = tileEnd[columns[k] >> COLUMN_BITS]++;
        cells[place] = (i - first) << COLUMN_BITS | (columns[k] & ((1 << COLUMN_BITS) - 1));
        if (values.length > 0) {
          values[place] = matrix.values()[k];
        }
      }
    }
    return new Band(tileEnd, cells, values);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public long entries() {
    return entries;
  }

  @Override
  public void multiply(double[] x, double[] out) {
    Workers.forEach(
        bands.length,
        threads,
        () -> {
          double[] near = new double[1 << COLUMN_BITS];
          double[] sums = new double[1 << ROW_BITS];
          return band -> {
            Arrays.fill(sums, 0);
            for (int tile = 0; tile < bands[band].tileEnd.length - 1; tile++) {
              int column = tile << COLUMN_BITS;
              // Copying reads the stretch in order, which is far quicker than missing it line by
              // line.
              System.arraycopy(x, column, near, 0, Math.min(near.length, size - column));
              addTile(bands[band], tile, near, sums);
            }
            System.arraycopy(
                sums, 0, out, band << ROW_BITS, Math.min(sums.length, size - (band << ROW_BITS)));
          };
        });
  }

  /** Masks by the arrays' lengths let the JIT drop the bounds checks. */
  private static void addTile(Band band, int tile, double[] near, double[] sums) {
    int[] cells = band.cells;
    double[] values = band.values;
    int end = band.tileEnd[tile];
    for (int k = tile == 0 ? 0 : band.tileEnd[tile - 1]; k < end; k++) {
      double entry = near[cells[k] & (near.length - 1)];
      sums[(cells[k] >> COLUMN_BITS) & (sums.length - 1)] +=
          values.length == 0 ? entry : values[k] * entry;
    }
  }
}
