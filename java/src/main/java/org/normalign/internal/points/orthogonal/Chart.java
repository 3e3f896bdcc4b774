package org.normalign.internal.points.orthogonal;

import java.util.Arrays;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;

/**
 * Coordinates around a pose: an angle for each plane of two axes, then the log of the scale and the
 * shift where those are free. They act from the left, so a direction means the same at every pose
 * and vector transport is the identity. Keeps a workspace.
 */
public final class Chart {
  private final int dimension;
  private final int angles;
  private final boolean scales;
  private final boolean translates;
  private final double[] first;
  private final double[] second;

  /** A chart on O(d), with a scale and a shift if asked. */
  public Chart(int dimension, boolean scales, boolean translates) {
    this.dimension = dimension;
    this.scales = scales;
    this.translates = translates;
    angles = dimension * (dimension - 1) / 2;
    first = new double[dimension * dimension];
    second = new double[dimension * dimension];
  }

  /** The number of coordinates. */
  public int size() {
    return angles + (scales ? 1 : 0) + (translates ? dimension : 0);
  }

  /** Overwrites {@code to} with the Cayley retraction of {@code length * direction}. */
  public void move(Pose from, double[] direction, double length, Pose to) {
    int d = dimension;
    int k = 0;
    for (int i = 0; i < d; i++) {
      first[i * d + i] = 1;
      for (int j = i + 1; j < d; j++) {
        first[j * d + i] = length * direction[k++] / 2;
        first[i * d + j] = -first[j * d + i];
      }
    }
    Squares.invert(first, second, d);
    Vectors.scale(2, second);
    for (int i = 0; i < d; i++) {
      second[i * d + i] -= 1;
    }
    Squares.multiply(second, from.rotation, to.rotation, d);
    to.scale = scales ? from.scale * Math.exp(length * direction[k++]) : from.scale;
    for (int i = 0; i < d; i++) {
      to.shift[i] = from.shift[i] + (translates ? length * direction[k++] : 0);
    }
  }

  /** Overwrites out with the gradient, given those in {@code scale * rotation} and the shift. */
  public void gradient(Pose pose, double[] inLinear, double[] inShift, double[] out) {
    int d = dimension;
    Squares.multiplyTransposed(inLinear, pose.rotation, first, d);
    int k = 0;
    double trace = 0;
    for (int i = 0; i < d; i++) {
      trace += first[i * d + i];
      for (int j = i + 1; j < d; j++) {
        out[k++] = pose.scale * (first[i * d + j] - first[j * d + i]);
      }
    }
    if (scales) {
      out[k++] = pose.scale * trace;
    }
    if (translates) {
      System.arraycopy(inShift, 0, out, k, d);
    }
  }

  /** The rough curvature in each coordinate of n points with this sum of squares on each axis. */
  public double[] curvatures(double[] squares, int n) {
    double total = Vectors.sum(squares) + Double.MIN_NORMAL;
    double[] out = new double[size()];
    int k = 0;
    for (int i = 0; i < dimension; i++) {
      for (int j = i + 1; j < dimension; j++) {
        out[k++] = (squares[i] + squares[j]) / total + 1e-8;
      }
    }
    if (scales) {
      out[k++] = 1;
    }
    Arrays.fill(out, k, out.length, Math.min(1e30, n / total));
    return out;
  }
}
