package org.normalign.internal.graph;

import java.util.Arrays;
import org.normalign.internal.eigen.SymmetricOperator;

/**
 * A huge sparse matrix, cut into tiles whose stretches of the two vectors fit in cache. By plain
 * rows, nearly every entry would wait on main memory.
 */
final class TiledMatrix implements SymmetricOperator {
  private static final int ROW_BITS = 16;
  private static final int COLUMN_BITS = 14;

  private final int size;
  private final int across;
  private final int[] tileEnd;

  /** Each entry's row and column within its tile. */
  private final int[] cells;

  private final double[] values;

  TiledMatrix(SparseMatrix matrix) {
    size = matrix.size();
    across = (size >> COLUMN_BITS) + 1;
    tileEnd = new int[((size >> ROW_BITS) + 1) * across + 1];
    cells = new int[matrix.columns().length];
    values = new double[matrix.values().length];
    int[] starts = matrix.starts();
    int[] columns = matrix.columns();
    for (int i = 0; i < size; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        tileEnd[tile(i, columns[k]) + 1]++;
      }
    }
    for (int tile = 1; tile < tileEnd.length; tile++) {
      tileEnd[tile] += tileEnd[tile - 1];
    }
    for (int i = 0; i < size; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        int place = tileEnd[tile(i, columns[k])]++;
        cells[place] = (i % (1 << ROW_BITS)) << COLUMN_BITS | columns[k] % (1 << COLUMN_BITS);
        if (values.length > 0) {
          values[place] = matrix.values()[k];
        }
      }
    }
  }

  private int tile(int row, int column) {
    return (row >> ROW_BITS) * across + (column >> COLUMN_BITS);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public long entries() {
    return cells.length;
  }

  @Override
  public void multiply(double[] x, double[] out) {
    Arrays.fill(out, 0);
    double[] near = new double[1 << COLUMN_BITS];
    for (int tile = 0; tile < tileEnd.length - 1; tile++) {
      int column = (tile % across) << COLUMN_BITS;
      // Copying reads the stretch in order, which is far quicker than missing it line by line.
      System.arraycopy(x, column, near, 0, Math.min(near.length, size - column));
      addTile(tile, near, out);
    }
  }

  private void addTile(int tile, double[] near, double[] out) {
    int row = (tile / across) << ROW_BITS;
    int end = tileEnd[tile];
    for (int k = tile == 0 ? 0 : tileEnd[tile - 1]; k < end; k++) {
      double entry = near[cells[k] & ((1 << COLUMN_BITS) - 1)];
      out[row + (cells[k] >> COLUMN_BITS)] += values.length == 0 ? entry : values[k] * entry;
    }
  }
}
