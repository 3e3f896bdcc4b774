package org.normalign.internal.linalg;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Square matrices, stored flat by row. No output may alias an input. */
public final class Squares {
  /** Below this order, calling EJML costs more than the arithmetic. */
  private static final int LIBRARY_ORDER = 12;

  private Squares() {}

  /** The identity matrix. */
  public static double[] identity(int d) {
    double[] out = new double[d * d];
    for (int i = 0; i < d; i++) {
      out[i * d + i] = 1;
    }
    return out;
  }

  /** A transposed copy. */
  public static double[] transpose(double[] a, int d) {
    return CommonOps_DDRM.transpose(wrap(a, d), null).data;
  }

  /** {@code a b}, as a new array. */
  public static double[] product(double[] a, double[] b, int d) {
    double[] out = new double[d * d];
    multiply(a, b, out, d);
    return out;
  }

  /** Overwrites out with {@code a b}. */
  public static void multiply(double[] a, double[] b, double[] out, int d) {
    if (d >= LIBRARY_ORDER) {
      CommonOps_DDRM.mult(wrap(a, d), wrap(b, d), wrap(out, d));
    } else {
      multiplyStrided(a, b, d, 1, out, d);
    }
  }

  /** Overwrites out with {@code a b'}. */
  public static void multiplyTransposed(double[] a, double[] b, double[] out, int d) {
    if (d >= LIBRARY_ORDER) {
      CommonOps_DDRM.multTransB(wrap(a, d), wrap(b, d), wrap(out, d));
    } else {
      multiplyStrided(a, b, 1, d, out, d);
    }
  }

  private static void multiplyStrided(
      double[] a, double[] b, int down, int across, double[] out, int d) {
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        double sum = 0;
        for (int k = 0; k < d; k++) {
          sum += a[i * d + k] * b[k * down + j * across];
        }
        out[i * d + j] = sum;
      }
    }
  }

  /** Overwrites out with the inverse of a, which must be well conditioned. */
  public static void invert(double[] a, double[] out, int d) {
    CommonOps_DDRM.invert(wrap(a, d), wrap(out, d));
  }

  /** Whether an orthogonal matrix has determinant -1. */
  public static boolean reflects(double[] orthogonal, int d) {
    return CommonOps_DDRM.det(wrap(orthogonal, d)) < 0;
  }

  static DMatrixRMaj wrap(double[] a, int d) {
    return DMatrixRMaj.wrap(d, d, a);
  }
}
