package org.normalign.internal.points.bound;

import java.util.ArrayList;
import java.util.List;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Orthogonals;

/**
 * A cube of rotation vectors in two or three dimensions. Every rotation in it is within its half
 * diagonal of the centre's (Hartley and Kahl).
 */
record Cube(double[] middle, double half, boolean reflects) implements Region {
  static Region whole(int d, boolean reflects) {
    return new Cube(new double[d == 2 ? 1 : 3], Math.PI, reflects);
  }

  private int dimension() {
    return middle.length == 1 ? 2 : 3;
  }

  @Override
  public double[] centre() {
    double[] rotation = Orthogonals.exp(middle);
    return reflects ? Orthogonals.mirror(rotation, dimension()) : rotation;
  }

  @Override
  public double size() {
    return Math.sqrt(middle.length) * half;
  }

  @Override
  public List<Region> split() {
    List<Region> parts = new ArrayList<>();
    for (int corner = 0; corner < 1 << middle.length; corner++) {
      double[] next = middle.clone();
      for (int k = 0; k < next.length; k++) {
        next[k] += ((corner >> k & 1) - 0.5) * half;
      }
      if (Vectors.norm(next) - size() / 2 <= Math.PI) {
        parts.add(new Cube(next, half / 2, reflects));
      }
    }
    return parts;
  }

  @Override
  public double largestFall(double[] gradient, double[] centre) {
    return fallInBall(gradient, centre, dimension(), size());
  }

  /** Bounds {@code <G W', R - I>}, where {@code R - I = sin(t) K + (1 - cos(t)) K^2}. */
  static double fallInBall(double[] gradient, double[] rotation, int d, double radius) {
    double[] moment = new double[d * d];
    Squares.multiplyTransposed(gradient, rotation, moment, d);
    double squaredSlope = 0;
    double trace = 0;
    for (int i = 0; i < d; i++) {
      trace += moment[i * d + i];
      for (int j = 0; j < i; j++) {
        double skew = moment[i * d + j] - moment[j * d + i];
        squaredSlope += skew * skew;
        moment[i * d + j] -= skew / 2;
        moment[j * d + i] = moment[i * d + j];
      }
    }
    double curvature = -trace;
    if (d == 3) {
      double[] values = new SymmetricEigen(3).decompose(moment).values;
      curvature += Math.min(values[0], Math.min(values[1], values[2]));
    }
    return fallOnArc(Math.sqrt(squaredSlope), curvature, radius);
  }

  /** The least of {@code -slope sin(t) + curvature (1 - cos(t))} for t from 0 to the radius. */
  static double fallOnArc(double slope, double curvature, double radius) {
    double angle = Math.min(radius, Math.atan2(slope, curvature));
    double halfSine = Math.sin(angle / 2);
    return -slope * Math.sin(angle) + 2 * curvature * halfSine * halfSine;
  }
}
