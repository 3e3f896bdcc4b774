package org.normalign.internal.points.orthogonal;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;

/** The map {@code b -> scale * rotation * b + shift}, where the rotation may reflect. */
public final class Pose {
  public final double[] rotation;
  public final double[] shift;
  public double scale;

  /** Takes ownership of the arrays. */
  public Pose(double[] rotation, double scale, double[] shift) {
    this.rotation = rotation;
    this.scale = scale;
    this.shift = shift;
  }

  /** An orthogonal map alone. */
  public static Pose of(double[] rotation, int d) {
    return new Pose(rotation, 1, new double[d]);
  }

  public Pose copy() {
    return new Pose(rotation.clone(), scale, shift.clone());
  }

  /** Whether the determinant is negative. */
  public boolean reflects() {
    return Squares.reflects(rotation, shift.length);
  }

  /** The squared Frobenius distance between the orthogonal parts. */
  public double squaredDistance(Pose other) {
    return 2 * (shift.length - Vectors.dot(rotation, other.rotation));
  }

  /** The map that undoes it. */
  public Pose inverse() {
    int d = shift.length;
    double[] back = Squares.transpose(rotation, d);
    double[] offset = new double[d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        offset[i] -= back[i * d + j] * shift[j] / scale;
      }
    }
    return new Pose(back, 1 / scale, offset);
  }

  /** This map, followed by the other. */
  public Pose then(Pose other) {
    int d = shift.length;
    double[] offset = other.shift.clone();
    for (int k = 0; k < rotation.length; k++) {
      offset[k / d] += other.scale * other.rotation[k] * shift[k % d];
    }
    return new Pose(Squares.product(other.rotation, rotation, d), scale * other.scale, offset);
  }

  /** The moved points. */
  public double[][] moved(double[][] points) {
    double[][] out = new double[shift.length][points[0].length];
    apply(points, out);
    return out;
  }

  /** Overwrites out with the moved points. */
  public void apply(double[][] points, double[][] out) {
    double[] factors = rotation.clone();
    Vectors.scale(scale, factors);
    for (int i = 0; i < shift.length; i++) {
      Arrays.fill(out[i], shift[i]);
    }
    Rows.addTransformed(factors, points, out);
  }

  /** Overwrites out with {@code a - this(b)}. */
  public void residuals(double[][] a, double[][] b, double[][] out) {
    int d = shift.length;
    double[] factors = rotation.clone();
    Vectors.scale(-scale, factors);
    for (int i = 0; i < d; i++) {
      double[] from = a[i];
      double[] to = out[i];
      double offset = shift[i];
      for (int k = 0; k < to.length; k++) {
        to[k] = from[k] - offset;
      }
    }
    Rows.addTransformed(factors, b, out);
  }
}
