package org.normalign.internal.points.orthogonal;

import org.apache.commons.rng.UniformRandomProvider;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Svd;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.runtime.Streams;

/** Particular orthogonal matrices, flat by row. */
public final class Orthogonals {
  private Orthogonals() {}

  /** A uniform draw from one component of O(d). */
  public static double[] random(int d, boolean reflects, UniformRandomProvider random) {
    double[] normal = new double[d * d];
    Streams.fillNormal(random, normal);
    return new Svd(normal, d).orient(reflects).polar();
  }

  /** The diagonal matrix that negates the last axis for bit 0, the one before for bit 1, ... */
  public static double[] signs(int d, int bits) {
    double[] out = Squares.identity(d);
    for (int bit = 0; bit < Math.min(d, Integer.SIZE); bit++) {
      out[(d - 1 - bit) * (d + 1)] = (bits >> bit & 1) == 0 ? 1 : -1;
    }
    return out;
  }

  /** The rotation by an angle (one entry) or an axis times an angle (three entries). */
  public static double[] exp(double[] vector) {
    if (vector.length == 1) {
      double cos = Math.cos(vector[0]);
      double sin = Math.sin(vector[0]);
      return new double[] {cos, -sin, sin, cos};
    }
    double angle = Vectors.norm(vector);
    double factor = angle == 0 ? 0.5 : Math.sin(angle / 2) / angle;
    return fromQuaternion(
        Math.cos(angle / 2), factor * vector[0], factor * vector[1], factor * vector[2]);
  }

  /** Rotation i of {@code count} spread evenly over SO(2), or SO(3) by a super-Fibonacci spiral. */
  public static double[] spread(int d, int i, int count) {
    double share = (i + 0.5) / count;
    if (d == 2) {
      return exp(new double[] {2 * Math.PI * share});
    }
    double alpha = 2 * Math.PI * (i + 0.5) / Math.sqrt(2);
    double beta = 2 * Math.PI * (i + 0.5) / 1.5337511687552043; // The root of x^4 = x + 4.
    double inner = Math.sqrt(share);
    double outer = Math.sqrt(1 - share);
    return fromQuaternion(
        inner * Math.sin(alpha),
        inner * Math.cos(alpha),
        outer * Math.sin(beta),
        outer * Math.cos(beta));
  }

  /** Negates the last column in place, which swaps the components. */
  public static double[] mirror(double[] matrix, int d) {
    for (int i = 1; i <= d; i++) {
      matrix[i * d - 1] = -matrix[i * d - 1];
    }
    return matrix;
  }

  private static double[] fromQuaternion(double w, double x, double y, double z) {
    return new double[] {
      1 - 2 * (y * y + z * z),
      2 * (x * y - z * w),
      2 * (x * z + y * w),
      2 * (x * y + z * w),
      1 - 2 * (x * x + z * z),
      2 * (y * z - x * w),
      2 * (x * z - y * w),
      2 * (y * z + x * w),
      1 - 2 * (x * x + y * y)
    };
  }
}
