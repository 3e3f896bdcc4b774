package org.normalign.internal.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Eigenpairs of a symmetric matrix, in no particular order, written over the last ones. The solvers
 * call it at tiny orders in their inner loop, where Jacobi sweeps beat a library.
 */
public final class SymmetricEigen {
  private static final int JACOBI_ORDER = 4;
  private static final int MAX_SWEEPS = 60;

  public final double[] values;

  /** Row k belongs to value k. */
  public final double[][] vectors;

  private final int order;
  private final double[] work;

  /** Allocates for matrices of this order. */
  public SymmetricEigen(int order) {
    this.order = order;
    values = new double[order];
    vectors = new double[order][order];
    work = new double[order * order];
  }

  /** Decomposes a flat matrix, which is left as it is. */
  public SymmetricEigen decompose(double[] matrix) {
    System.arraycopy(matrix, 0, work, 0, work.length);
    if (order <= JACOBI_ORDER || !decomposeByLibrary()) {
      System.arraycopy(matrix, 0, work, 0, work.length);
      decomposeByJacobi();
    }
    return this;
  }

  /** The position of the largest value. */
  public int top() {
    int top = 0;
    for (int k = 1; k < order; k++) {
      if (values[k] > values[top]) {
        top = k;
      }
    }
    return top;
  }

  private boolean decomposeByLibrary() {
    var eigen = DecompositionFactory_DDRM.eig(order, true, true);
    if (!eigen.decompose(Squares.wrap(work, order))) {
      return false;
    }
    for (int k = 0; k < order; k++) {
      values[k] = eigen.getEigenvalue(k).real;
      System.arraycopy(eigen.getEigenVector(k).data, 0, vectors[k], 0, order);
    }
    return Double.isFinite(Vectors.sum(values));
  }

  private void decomposeByJacobi() {
    double size = 0;
    for (int k = 0; k < order; k++) {
      Arrays.fill(vectors[k], 0);
      vectors[k][k] = 1;
      values[k] = work[k * order + k];
      size += Math.abs(values[k]);
    }
    boolean rotated = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && rotated; sweep++) {
      rotated = false;
      for (int p = 0; p < order; p++) {
        for (int q = p + 1; q < order; q++) {
          double entry = Math.abs(work[p * order + q]);
          if (entry > 1e-17 * size) {
            size = Math.max(size, entry);
            rotate(p, q);
            rotated = true;
          }
        }
      }
    }
  }

  private void rotate(int p, int q) {
    double entry = work[p * order + q];
    double ratio = (values[q] - values[p]) / (2 * entry);
    double tan = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
    double cos = 1 / Math.sqrt(1 + tan * tan);
    double sin = tan * cos;
    values[p] -= tan * entry;
    values[q] += tan * entry;
    double[] first = vectors[p];
    double[] second = vectors[q];
    for (int k = 0; k < order; k++) {
      double x = work[p * order + k];
      double y = work[q * order + k];
      if (k != p && k != q) {
        work[p * order + k] = cos * x - sin * y;
        work[q * order + k] = sin * x + cos * y;
        work[k * order + p] = work[p * order + k];
        work[k * order + q] = work[q * order + k];
      }
      x = first[k];
      y = second[k];
      first[k] = cos * x - sin * y;
      second[k] = sin * x + cos * y;
    }
    work[p * order + q] = 0;
    work[q * order + p] = 0;
  }

  /** The eigenvalues alone, of a flat symmetric matrix. */
  public static double[] values(double[] matrix, int order) {
    return (order > JACOBI_ORDER ? Eigenvalues.of(matrix, order) : Optional.<double[]>empty())
        .orElseGet(() -> new SymmetricEigen(order).decompose(matrix).values);
  }

  /** The least eigenvalue of a flat symmetric matrix. */
  public static double least(double[] matrix, int order) {
    return Arrays.stream(values(matrix, order)).min().orElseThrow();
  }
}
