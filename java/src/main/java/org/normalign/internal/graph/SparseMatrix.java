package org.normalign.internal.graph;

import java.util.Arrays;
import java.util.Optional;
import org.normalign.internal.eigen.SymmetricOperator;

/**
 * A square matrix in compressed rows. As an operator it must be symmetric.
 *
 * @param starts where each row begins, and where the last one ends
 * @param values the entries, or an empty array if all are 1
 */
public record SparseMatrix(int[] starts, int[] columns, double[] values)
    implements SymmetricOperator {

  /** The adjacency matrix, with each row's columns in no particular order. */
  public static SparseMatrix of(EdgeList edges) {
    int[] vertex = edges.vertex;
    int[] starts = new int[vertex.length + 1];
    for (int e = 0; e < edges.count; e++) {
      starts[vertex[edges.from(e)]]++;
      starts[vertex[edges.to(e)]]++;
    }
    for (int i = 0; i < vertex.length; i++) {
      starts[i + 1] += starts[i];
    }
    int[] columns = new int[2 * edges.count];
    for (int e = 0; e < edges.count; e++) {
      int i = vertex[edges.from(e)];
      int j = vertex[edges.to(e)];
      columns[--starts[i]] = j;
      columns[--starts[j]] = i;
    }
    return new SparseMatrix(starts, columns, new double[0]);
  }

  /** The entries of a dense matrix that are not zero. Overwrites its argument. */
  public static SparseMatrix of(double[] dense, int n) {
    int[] starts = new int[n + 1];
    int[] columns = new int[dense.length];
    int count = 0;
    for (int i = 0; i < n; i++) {
      count = compressRow(dense, i * n, n, columns, count);
      starts[i + 1] = count;
    }
    int ones = 0;
    while (ones < count && dense[ones] == 1) {
      ones++;
    }
    return new SparseMatrix(
        starts, Arrays.copyOf(columns, count), Arrays.copyOf(dense, ones == count ? 0 : count));
  }

  /** Moves a row's entries forward, with no branch for a dense graph to mispredict. */
  private static int compressRow(double[] dense, int first, int n, int[] columns, int earlier) {
    int count = earlier;
    for (int j = 0; j < n; j++) {
      double entry = dense[first + j];
      columns[count] = j;
      dense[count] = entry;
      count += (int) (-(Double.doubleToRawLongBits(entry) & Long.MAX_VALUE) >>> 63);
    }
    return count;
  }

  /** Sorts each row of an unweighted matrix, in place. */
  public void sortRows() {
    for (int i = 0; i < size(); i++) {
      Arrays.sort(columns, starts[i], starts[i + 1]);
    }
  }

  /** The layout in which its products are quickest. It may take as much memory again. */
  SymmetricOperator fastest() {
    if (PackedAdjacency.suits(this)) {
      return new PackedAdjacency(this);
    }
    return size() > 200_000 ? new TiledMatrix(this) : this;
  }

  /** Its quickest layout if it is symmetric, and otherwise nothing. Rows must be sorted. */
  Optional<SymmetricOperator> fastestIfSymmetric() {
    if (PackedAdjacency.suits(this)) {
      PackedAdjacency packed = new PackedAdjacency(this);
      return packed.isSymmetric() ? Optional.of(packed) : Optional.empty();
    }
    return isSymmetric() ? Optional.of(fastest()) : Optional.empty();
  }

  /** Whether it equals its transpose, up to rounding. Rows must be sorted. */
  boolean isSymmetric() {
    int[] next = starts.clone();
    for (int i = 0; i < size(); i++) {
      for (int k = next[i]; k < starts[i + 1]; k++) {
        int j = columns[k];
        int mirror = next[j]++;
        if (j < i || mirror == starts[j + 1] || columns[mirror] != i) {
          return false;
        }
        if (values.length > 0
            && Math.abs(values[k] - values[mirror]) > 1e-12 * Math.abs(values[k])) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public int size() {
    return starts.length - 1;
  }

  @Override
  public long entries() {
    return columns.length;
  }

  @Override
  public void multiply(double[] x, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = values.length == 0 ? rowSum(i, x) : weightedRowSum(i, x);
    }
  }

  /** Overwrites out with the transpose's product. */
  void multiplyTransposed(double[] x, double[] out) {
    Arrays.fill(out, 0);
    for (int i = 0; i < x.length; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        out[columns[k]] += values.length == 0 ? x[i] : values[k] * x[i];
      }
    }
  }

  private double rowSum(int i, double[] x) {
    double even = 0;
    double odd = 0;
    int k = starts[i];
    int last = starts[i + 1] - 1;
    for (; k < last; k += 2) {
      even += x[columns[k]];
      odd += x[columns[k + 1]];
    }
    return k == last ? even + odd + x[columns[k]] : even + odd;
  }

  private double weightedRowSum(int i, double[] x) {
    double sum = 0;
    for (int k = starts[i]; k < starts[i + 1]; k++) {
      sum += values[k] * x[columns[k]];
    }
    return sum;
  }
}
