package org.normalign.internal.group;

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
