package org.normalign.internal.points.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Orthogonals;

/**
 * Rotations in four dimensions, as {@code x -> p x q*} with unit quaternions p and q from two caps.
 * An affine function of the rotation is bilinear in p and q.
 */
record CapPair(Cap left, Cap right, boolean reflects) implements Region {
  /** For each two unit quaternions, the signed permutation that they give, flat. */
  private static final double[][] UNITS =
      IntStream.range(0, 16).mapToObj(CapPair::unitRotation).toArray(double[][]::new);

  /** A cube on a face of the hypercube, seen from its centre, and the cap that holds it. */
  record Cap(double[] middle, int face, double half, double[] unit, double sine, double cosine) {
    static Cap of(double[] middle, int face, double half) {
      double[] unit = middle.clone();
      Vectors.scale(1 / Vectors.norm(unit), unit);
      double squared = Vectors.dot(middle, middle);
      double cosine = 1;
      for (int corner = 0; corner < 8; corner++) {
        double along = 0;
        for (int k = 0; k < 3; k++) {
          along += middle[(face + 1 + k) % 4] * ((corner >> k & 1) == 0 ? -half : half);
        }
        double length = squared + 2 * along + 3 * half * half;
        cosine = Math.min(cosine, (squared + along) / Math.sqrt(squared * length) - 1e-15);
      }
      return new Cap(middle, face, half, unit, Math.sqrt(1 - cosine * cosine), cosine);
    }

    Cap part(int corner) {
      double[] point = middle.clone();
      for (int k = 0; k < 3; k++) {
        point[(face + 1 + k) % 4] += (corner >> k & 1) == 0 ? -half / 2 : half / 2;
      }
      return of(point, face, half / 2);
    }
  }

  /** Negating both p and q changes nothing, so p needs only half of the faces. */
  static List<Region> cover(boolean reflects) {
    return IntStream.range(0, 32)
        .<Region>mapToObj(
            k -> new CapPair(face(k / 8, 1), face(k % 4, k % 8 < 4 ? 1 : -1), reflects))
        .toList();
  }

  private static Cap face(int axis, int sign) {
    double[] middle = new double[4];
    middle[axis] = sign;
    return Cap.of(middle, axis, 1);
  }

  private static double[] unitRotation(int pair) {
    double[] p = new double[4];
    double[] q = new double[4];
    p[pair / 4] = 1;
    q[pair % 4] = 1;
    return rotation(p, q);
  }

  private static double[] rotation(double[] p, double[] q) {
    return Squares.product(
        new double[] {
          p[0], -p[1], -p[2], -p[3], p[1], p[0], -p[3], p[2], p[2], p[3], p[0], -p[1], p[3], -p[2],
          p[1], p[0]
        },
        new double[] {
          q[0], q[1], q[2], q[3], -q[1], q[0], -q[3], q[2], -q[2], q[3], q[0], -q[1], -q[3], -q[2],
          q[1], q[0]
        },
        4);
  }

  @Override
  public double[] centre() {
    double[] rotation = rotation(left.unit, right.unit);
    return reflects ? Orthogonals.mirror(rotation, 4) : rotation;
  }

  @Override
  public double size() {
    return Math.asin(left.sine) + Math.asin(right.sine);
  }

  @Override
  public List<Region> split() {
    List<Region> parts = new ArrayList<>(8);
    for (int corner = 0; corner < 8; corner++) {
      parts.add(
          left.sine >= right.sine
              ? new CapPair(left.part(corner), right, reflects)
              : new CapPair(left, right.part(corner), reflects));
    }
    return parts;
  }

  /** Q is {@code R W}, where R comes from quaternions that are within the caps' angles of 1. */
  @Override
  public double largestFall(double[] gradient, double[] centre) {
    double[] moment = new double[16];
    Squares.multiplyTransposed(gradient, centre, moment, 4);
    double[] form = new double[16];
    Arrays.setAll(form, k -> Vectors.dot(UNITS[k], moment));
    double leftSlope = 0;
    double rightSlope = 0;
    double joint = 0;
    for (int i = 1; i < 4; i++) {
      leftSlope += form[4 * i] * form[4 * i];
      rightSlope += form[i] * form[i];
      for (int j = 1; j < 4; j++) {
        double product =
            form[4 * i + 1] * form[4 * j + 1]
                + form[4 * i + 2] * form[4 * j + 2]
                + form[4 * i + 3] * form[4 * j + 3];
        joint += product * product;
      }
    }
    // The fourth root of this sum is at least the spectral norm of the joint part. A negative value
    // at the centre offsets that, as 1 - cos(a) cos(b) is at least sin(a) sin(b).
    double coupling = Math.max(0, Math.sqrt(Math.sqrt(joint)) + Math.min(0, form[0]));
    return Math.min(0, (left.cosine * right.cosine - 1) * form[0])
        - left.sine * Math.sqrt(leftSlope)
        - right.sine * Math.sqrt(rightSlope)
        - left.sine * right.sine * coupling;
  }
}
