package org.normalign.internal.problem;

import java.util.Arrays;
import org.normalign.internal.group.Pose;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Svd;
import org.normalign.internal.linalg.Vectors;

/**
 * The coordinates in which the solvers work. The data is near 1 in size and centred if it may
 * translate, and each side is turned to its singular axes, so that the Frobenius minimiser is the
 * identity. A search then does not depend on how the input was scaled or turned.
 */
public final class Frame {
  public final Problem problem;

  /** The size, in the input's units, of one unit of residual. */
  public final double unit;

  /** The largest weight, by which the weights were divided. */
  public final double weightUnit;

  private final double sourceUnit;
  private final double[] targetCentre;
  private final double[] sourceCentre;
  private final Svd axes;

  public Frame(Problem input) {
    double targetSize = Rows.maxAbs(input.a());
    double sourceSize = Rows.maxAbs(input.b());
    boolean apart = input.freedom().scales() && targetSize > 0 && sourceSize > 0;
    unit = powerOfTwo(apart ? targetSize : Math.max(targetSize, sourceSize));
    sourceUnit = apart ? powerOfTwo(sourceSize) : unit;
    double[] weights = input.weights().clone();
    weightUnit = weights.length == 0 ? 1 : Vectors.maxAbs(weights);
    Arrays.setAll(weights, k -> weights[k] / weightUnit);
    Problem scaled =
        new Problem(Rows.copy(input.a()), Rows.copy(input.b()), weights, input.freedom());
    targetCentre = normalise(scaled, scaled.a(), unit);
    sourceCentre = normalise(scaled, scaled.b(), sourceUnit);
    axes = new LeastSquares(scaled).axes();
    int d = input.dimension();
    problem =
        new Problem(
            Rows.transform(Squares.transpose(axes.left, d), scaled.a()),
            Rows.transform(Squares.transpose(axes.right, d), scaled.b()),
            weights,
            input.freedom());
  }

  /** Dividing by a power of two is exact. */
  private static double powerOfTwo(double size) {
    return size == 0 ? 1 : Math.scalb(1.0, Math.max(-1022, Math.getExponent(size)));
  }

  private static double[] normalise(Problem problem, double[][] rows, double unit) {
    Rows.scale(1 / unit, rows);
    double[] centre = problem.centre(rows);
    for (int i = 0; i < rows.length && problem.freedom().translates(); i++) {
      for (int k = 0; k < rows[i].length; k++) {
        rows[i][k] -= centre[i];
      }
    }
    return centre;
  }

  /** An orthogonal matrix of the input's coordinates, in the frame's. */
  public double[] enter(double[] rotation) {
    int d = problem.dimension();
    double[] turned = Squares.product(Squares.transpose(axes.left, d), rotation, d);
    return new Svd(Squares.product(turned, axes.right, d), d).polar();
  }

  /** A pose of the frame, in the input's coordinates. */
  public Pose leave(Pose pose) {
    int d = problem.dimension();
    double[] rotation = new double[d * d];
    Squares.multiplyTransposed(
        Squares.product(axes.left, pose.rotation, d), axes.right, rotation, d);
    double[] shift = targetCentre.clone();
    for (int k = 0; k < rotation.length; k++) {
      shift[k / d] +=
          axes.left[k] * pose.shift[k % d] - pose.scale * rotation[k] * sourceCentre[k % d];
    }
    Vectors.scale(unit, shift);
    return new Pose(rotation, pose.scale * (unit / sourceUnit), shift);
  }
}
