package org.normalign.internal.linalg;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.stat.ranking.NaNStrategy;

/** Vector kernels. Updates are plain loops, which the JIT vectorises. */
public final class Vectors {
  private Vectors() {}

  /** The inner product, in four sums because the JIT may not reorder one. */
  public static double dot(double[] x, double[] y) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int whole = x.length & ~3;
    for (int i = 0; i < whole; i += 4) {
      s0 += x[i] * y[i];
      s1 += x[i + 1] * y[i + 1];
      s2 += x[i + 2] * y[i + 2];
      s3 += x[i + 3] * y[i + 3];
    }
    for (int i = whole; i < x.length; i++) {
      s0 += x[i] * y[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  public static double sum(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    return sum;
  }

  /** NaN if there is one. Magnitudes order as their bits do, which compare far faster. */
  public static double maxAbs(double[] x) {
    long max = 0;
    for (double value : x) {
      max = Math.max(max, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(max);
  }

  /** The median. */
  public static double median(double[] x) {
    if (x.length > 0 && x.length <= 64) { // The library's set-up costs more than this sort.
      double[] sorted = x.clone();
      Arrays.sort(sorted);
      double lower = sorted[(x.length - 1) / 2];
      return x.length % 2 == 1 ? lower : lower + (sorted[x.length / 2] - lower) / 2;
    }
    return new Median().withNaNStrategy(NaNStrategy.FIXED).evaluate(x);
  }

  /** {@code y += factor * x}. */
  public static void addScaled(double factor, double[] x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** Multiplies x by the factor in place. */
  public static void scale(double factor, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  /** Overwrites out with the entrywise product. */
  public static void multiply(double[] x, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] * y[i];
    }
  }

  /** {@code y += sum of factors[offset + k] * rows[k]} for k below count, three rows a pass. */
  public static void addCombination(
      double[] factors, int offset, double[][] rows, int count, double[] y) {
    int k = 0;
    for (; k + 3 <= count; k += 3) {
      double f0 = factors[offset + k];
      double f1 = factors[offset + k + 1];
      double f2 = factors[offset + k + 2];
      double[] x0 = rows[k];
      double[] x1 = rows[k + 1];
      double[] x2 = rows[k + 2];
      for (int i = 0; i < y.length; i++) {
        y[i] += f0 * x0[i] + f1 * x1[i] + f2 * x2[i];
      }
    }
    for (; k < count; k++) {
      addScaled(factors[offset + k], rows[k], y);
    }
  }

  /** The positions of values that are not negative, from the least. Near ties keep their order. */
  public static int[] ascending(double[] values) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(values.length);
    long[] keys = new long[values.length];
    for (int k = 0; k < keys.length; k++) {
      keys[k] = Double.doubleToLongBits(values[k]) >>> bits << bits | k;
    }
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    Arrays.setAll(order, k -> (int) (keys[k] & ((1L << bits) - 1)));
    return order;
  }
}
