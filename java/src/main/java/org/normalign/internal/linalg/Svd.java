package org.normalign.internal.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * {@code left * diag(values) * right'} of a square matrix. Both factors are orthogonal whatever the
 * rank, and the values fall.
 */
public final class Svd {
  public final double[] left;
  public final double[] values;
  public final double[] right;
  private final int order;

  /** Decomposes a flat d x d matrix. */
  public Svd(double[] matrix, int d) {
    order = d;
    double size = Math.max(Vectors.maxAbs(matrix), Double.MIN_NORMAL);
    double[] scaled = new double[d * d];
    for (int i = 0; i < scaled.length; i++) {
      double entry = matrix[i] / size;
      // EJML's rotations underflow on entries far too small to matter.
      scaled[i] = Math.abs(entry) < 1e-40 ? 0 : entry;
    }
    var svd = DecompositionFactory_DDRM.svd(d, d, true, true, false);
    if (!svd.decompose(Squares.wrap(scaled, d))) {
      throw new ArithmeticException("the singular value decomposition did not converge");
    }
    DMatrixRMaj u = svd.getU(null, false);
    DMatrixRMaj v = svd.getV(null, false);
    values = Arrays.copyOf(svd.getSingularValues(), d);
    SingularOps_DDRM.descendingOrder(u, false, values, d, v, false);
    Vectors.scale(size, values);
    left = u.data;
    right = v.data;
  }

  /** Moves a sign into the last value if needed, to fix the polar factor's determinant. */
  public Svd orient(boolean reflects) {
    if (Squares.reflects(polar(), order) != reflects) {
      values[order - 1] = -values[order - 1];
      for (int i = 1; i <= order; i++) {
        left[i * order - 1] = -left[i * order - 1];
      }
    }
    return this;
  }

  /** Makes the polar factor a rotation where a reflection is no nearer. */
  public Svd preferRotation() {
    return values[order - 1] <= 1e-15 * values[0] ? orient(false) : this;
  }

  /** {@code left * right'}: the orthogonal matrix nearest to the decomposed one. */
  public double[] polar() {
    double[] out = new double[order * order];
    Squares.multiplyTransposed(left, right, out, order);
    return out;
  }

  /** The nearest matrix of spectral norm at most 1. */
  public double[] clipped() {
    double[] scaled = left.clone();
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] *= Math.min(1, values[i % order]);
    }
    double[] out = new double[order * order];
    Squares.multiplyTransposed(scaled, right, out, order);
    return out;
  }
}
