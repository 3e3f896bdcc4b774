package org.normalign.internal.points.problem;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.runtime.Cancellation;

/**
 * Brings n points in more than 2n dimensions down to 2n, by Householder reflections of each side.
 * Nothing is lost: any way that two spans of n dimensions can meet fits within 2n.
 */
public final class WideReduction {
  public final Problem problem;
  private final double[][] targetMirrors;
  private final double[][] sourceMirrors;

  public WideReduction(Problem wide) {
    int n = wide.points();
    targetMirrors = new double[n][];
    sourceMirrors = new double[n][];
    problem =
        new Problem(
            reduce(wide.a(), targetMirrors),
            reduce(wide.b(), sourceMirrors),
            wide.weights(),
            wide.freedom());
  }

  /** Always uses n mirrors, so that the two sides' determinants agree. */
  private static double[][] reduce(double[][] rows, double[][] mirrors) {
    double[][] points = Rows.transpose(rows);
    for (int k = 0; k < points.length; k++) {
      double[] mirror = points[k].clone();
      Arrays.fill(mirror, 0, k, 0);
      double size = Math.max(Vectors.maxAbs(mirror), Double.MIN_NORMAL);
      Vectors.scale(1 / size, mirror);
      mirror[k] += Math.copySign(Math.max(Vectors.norm(mirror), 1e-100), mirror[k]);
      Vectors.scale(1 / Vectors.norm(mirror), mirror);
      mirrors[k] = mirror;
      reflect(mirror, points);
    }
    return Arrays.copyOf(Rows.transpose(points), 2 * points.length);
  }

  private static void reflect(double[] mirror, double[][] vectors) {
    Cancellation.check();
    for (double[] vector : vectors) {
      Vectors.addScaled(-2 * Vectors.dot(mirror, vector), mirror, vector);
    }
  }

  private static double[][] unreflect(double[][] mirrors, double[][] vectors) {
    for (int k = mirrors.length - 1; k >= 0; k--) {
      reflect(mirrors[k], vectors);
    }
    return vectors;
  }

  /** A pose of the reduced problem, in the original space. */
  public Pose lift(Pose pose) {
    int d = targetMirrors[0].length;
    int small = problem.dimension();
    double[][] rows = Rows.split(Squares.identity(d), d);
    for (int i = 0; i < small; i++) {
      System.arraycopy(pose.rotation, i * small, rows[i], 0, small);
    }
    double[][] columns = unreflect(targetMirrors, Rows.transpose(unreflect(sourceMirrors, rows)));
    double[] shift = unreflect(targetMirrors, new double[][] {Arrays.copyOf(pose.shift, d)})[0];
    return new Pose(Rows.flatten(Rows.transpose(columns)), pose.scale, shift);
  }
}
