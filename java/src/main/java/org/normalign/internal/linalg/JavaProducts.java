package org.normalign.internal.linalg;

import java.util.Arrays;
import org.normalign.internal.runtime.Cancellation;

/**
 * Products in plain Java. The JIT vectorises no sum, and no loop with two offsets. So each product
 * is cast as updates of whole rows, on panels that stay in cache.
 */
final class JavaProducts implements Products {
  private static final int COLUMNS = 512;
  private static final int DEPTH = 128;

  private double[][] panel = new double[0][0];
  private double[][] sums = new double[0][0];

  private static double[][] reserve(double[][] held, int rows, int columns) {
    return held.length >= rows && held[0].length >= columns
        ? held
        : new double[Math.max(rows, held.length)][Math.max(columns, COLUMNS)];
  }

  @Override
  public void addTransformed(double[] square, double[][] b, double[][] out) {
    int d = b.length;
    panel = reserve(panel, d, COLUMNS);
    sums = reserve(sums, d, COLUMNS);
    for (int from = 0; from < b[0].length; from += COLUMNS) {
      int count = Math.min(COLUMNS, b[0].length - from);
      for (int k = 0; k < d; k++) {
        System.arraycopy(b[k], from, panel[k], 0, count);
        System.arraycopy(out[k], from, sums[k], 0, count);
      }
      for (int first = 0; first < d; first += DEPTH) {
        Cancellation.check();
        for (int i = 0; i < d; i++) {
          update(square, i * d, first, Math.min(d, first + DEPTH), sums[i], count);
        }
      }
      for (int i = 0; i < d; i++) {
        System.arraycopy(sums[i], 0, out[i], from, count);
      }
    }
  }

  @Override
  public void cross(double[][] a, double[][] b, double[] out) {
    int d = a.length;
    panel = reserve(panel, DEPTH, d);
    sums = reserve(sums, d, d);
    for (int i = 0; i < d; i++) {
      Arrays.fill(sums[i], 0);
    }
    for (int from = 0; from < a[0].length; from += DEPTH) {
      Cancellation.check();
      int count = Math.min(DEPTH, a[0].length - from);
      for (int j = 0; j < d; j++) {
        for (int k = 0; k < count; k++) {
          panel[k][j] = b[j][from + k];
        }
      }
      for (int i = 0; i < d; i++) {
        update(a[i], from, 0, count, sums[i], d);
      }
    }
    for (int i = 0; i < d; i++) {
      System.arraycopy(sums[i], 0, out, i * d, d);
    }
  }

  @Override
  public void multiply(double[] a, double[] b, boolean transposed, double[] out, int d) {
    panel = reserve(panel, d, d);
    sums = reserve(sums, 1, d);
    double[] right = transposed ? Squares.transpose(b, d) : b;
    for (int k = 0; k < d; k++) {
      System.arraycopy(right, k * d, panel[k], 0, d);
    }
    for (int i = 0; i < d; i++) {
      Arrays.fill(sums[0], 0, d, 0);
      update(a, i * d, 0, d, sums[0], d);
      System.arraycopy(sums[0], 0, out, i * d, d);
    }
  }

  @Override
  public void transposeTimes(double[][] a, int first, int count, double[][] b, double[][] out) {
    int width = b[0].length;
    double[] factors = new double[DEPTH];
    for (int j = 0; j < count; j++) {
      Arrays.fill(out[j], 0, width, 0);
    }
    for (int from = 0; from < a.length; from += DEPTH) {
      Cancellation.check();
      int depth = Math.min(DEPTH, a.length - from);
      for (int j = 0; j < count; j++) {
        for (int k = 0; k < depth; k++) {
          factors[k] = a[from + k][first + j];
        }
        int k = 0;
        for (; k + 4 <= depth; k += 4) {
          addFour(factors, k, b, from + k, out[j], width);
        }
        for (; k < depth; k++) {
          Vectors.addScaled(factors[k], b[from + k], out[j]);
        }
      }
    }
  }

  /** Adds {@code factors[offset + k]} times each row k of the panel, from first to end. */
  private void update(double[] factors, int offset, int first, int end, double[] y, int length) {
    int k = first;
    for (; k + 4 <= end; k += 4) {
      addFour(factors, offset + k, panel, k, y, length);
    }
    for (; k < end; k++) {
      double factor = factors[offset + k];
      double[] x = panel[k];
      for (int i = 0; i < length; i++) {
        y[i] += factor * x[i];
      }
    }
  }

  private static void addFour(
      double[] factors, int at, double[][] rows, int k, double[] y, int length) {
    double f0 = factors[at];
    double f1 = factors[at + 1];
    double f2 = factors[at + 2];
    double f3 = factors[at + 3];
    double[] x0 = rows[k];
    double[] x1 = rows[k + 1];
    double[] x2 = rows[k + 2];
    double[] x3 = rows[k + 3];
    for (int i = 0; i < length; i++) {
      y[i] += f0 * x0[i] + f1 * x1[i] + f2 * x2[i] + f3 * x3[i];
    }
  }
}
