package org.normalign.internal.networks.eigen;

import java.util.Arrays;
import java.util.List;
import org.normalign.internal.runtime.Streams;

/** A Krylov basis in single precision. At the paper's size it fits the second-level cache. */
final class SingleBasis implements KrylovBasis {
  private final float[][] vectors;
  private final float[] sum;

  SingleBasis(int n, int capacity) {
    vectors = new float[capacity + 1][];
    vectors[0] = new float[n];
    sum = new float[n];
    double[] start = Eigenpair.randomOutside(List.of(), n, Streams.fixed(0));
    for (int i = 0; i < n; i++) {
      vectors[0][i] = (float) start[i];
    }
  }

  @Override
  public int capacity() {
    return vectors.length - 1;
  }

  @Override
  public double epsilon() {
    return Math.ulp(1.0f);
  }

  @Override
  public boolean extend(SymmetricOperator operator, Tridiagonal matrix) {
    int m = matrix.order;
    if (vectors[m + 1] == null) {
      vectors[m + 1] = new float[sum.length];
    }
    ((SingleOperator) operator).multiplySingle(vectors[m], vectors[m + 1]);
    return advance(matrix, vectors[Math.max(0, m - 1)], vectors[m], vectors[m + 1]);
  }

  /** The JIT vectorises no sum, so both coefficients come from one scalar pass. */
  private static boolean advance(
      Tridiagonal matrix, float[] previous, float[] current, float[] next) {
    update(1, next, (float) matrix.lastCoupling(), previous);
    float along0 = 0;
    float along1 = 0;
    float squared0 = 0;
    float squared1 = 0;
    int whole = next.length & ~1;
    for (int i = 0; i < whole; i += 2) {
      float z0 = next[i];
      float z1 = next[i + 1];
      along0 += z0 * current[i];
      along1 += z1 * current[i + 1];
      squared0 += z0 * z0;
      squared1 += z1 * z1;
    }
    if (whole < next.length) {
      float z = next[whole];
      along0 += z * current[whole];
      squared0 += z * z;
    }
    float alpha = along0 + along1;
    float remainder = squared0 + squared1 - alpha * alpha;
    boolean cancels = remainder <= 2 * alpha * alpha;
    float factor = cancels ? 1 : (float) (1 / Math.sqrt(remainder));
    update(factor, next, alpha * factor, current);
    if (cancels) {
      factor = (float) (1 / norm(next));
      update(factor, next, 0, current);
    }
    matrix.append(alpha, 1.0 / factor);
    return 1 / factor > 1e-4 * matrix.radius;
  }

  private static void update(float a, float[] x, float b, float[] y) {
    for (int i = 0; i < x.length; i++) {
      x[i] = a * x[i] - b * y[i];
    }
  }

  private static double norm(float[] x) {
    double squared = 0;
    for (float value : x) {
      squared += value * value;
    }
    return Math.sqrt(squared);
  }

  @Override
  public double[] combine(double[] coefficients) {
    Arrays.fill(sum, 0);
    // From the smallest terms up, to lose least to rounding.
    for (int k = coefficients.length - 1; k >= 0; k--) {
      update(1, sum, (float) -coefficients[k], vectors[k]);
    }
    double[] out = new double[sum.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = sum[i];
    }
    return out;
  }
}
