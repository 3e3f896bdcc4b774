package org.normalign.internal.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** Square matrices, stored flat by row. No output may alias an input. */
public final class Squares {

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
    if (d >= Products.LEAST_ORDER) {
      Products.local().multiply(a, b, false, out, d);
    } else {
      multiplyStrided(a, b, d, 1, out, d);
    }
  }

  /** Overwrites out with {@code a b'}. */
  public static void multiplyTransposed(double[] a, double[] b, double[] out, int d) {
    if (d >= Products.LEAST_ORDER) {
      Products.local().multiply(a, b, true, out, d);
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

  /** The symmetric part, as a new array. */
  public static double[] symmetric(double[] a, int d) {
    double[] out = transpose(a, d);
    Vectors.addScaled(1, a, out);
    Vectors.scale(0.5, out);
    return out;
  }

  /** The lower triangular L of {@code a = L L'}, or nothing unless a is positive definite. */
  public static Optional<double[]> cholesky(double[] a, int d) {
    double[] factor = a.clone();
    boolean definite = new CholeskyDecompositionInner_DDRM(true).decompose(wrap(factor, d));
    for (int i = 0; i < d; i++) {
      Arrays.fill(factor, i * d + i + 1, (i + 1) * d, 0);
    }
    return definite && Double.isFinite(Vectors.sum(factor))
        ? Optional.of(factor)
        : Optional.empty();
  }

  /** The inverse of a {@link #cholesky} factor. */
  public static double[] invertLower(double[] factor, int d) {
    double[] out = factor.clone();
    TriangularSolver_DDRM.invertLower(out, d);
    return out;
  }

  /** Overwrites x with the solution of {@code L L' y = x}, for a {@link #cholesky} factor. */
  public static void solve(double[] factor, double[] x) {
    TriangularSolver_DDRM.solveL(factor, x, x.length);
    TriangularSolver_DDRM.solveTranL(factor, x, x.length);
  }

  static DMatrixRMaj wrap(double[] a, int d) {
    return DMatrixRMaj.wrap(d, d, a);
  }
}
