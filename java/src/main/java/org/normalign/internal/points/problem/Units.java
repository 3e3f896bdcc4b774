package org.normalign.internal.points.problem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Pose;

/** Brings a problem near 1 in size, and centres it if it may translate, without copying it. */
public final class Units {
  /** The size, in the input's units, of one unit of residual. */
  public final double unit;

  /** The largest weight, by which the weights are divided. */
  public final double weightUnit;

  private final Problem input;
  private final double sourceUnit;
  private final double[] targetCentre;
  private final double[] sourceCentre;

  public Units(Problem input) {
    this.input = input;
    double targetSize = Rows.maxAbs(input.a());
    double sourceSize = Rows.maxAbs(input.b());
    boolean apart = input.freedom().scales() && targetSize > 0 && sourceSize > 0;
    unit = powerOfTwo(apart ? targetSize : Math.max(targetSize, sourceSize));
    sourceUnit = apart ? powerOfTwo(sourceSize) : unit;
    weightUnit = input.weights().length == 0 ? 1 : Vectors.maxAbs(input.weights());
    targetCentre = centre(input.a(), 1 / unit);
    sourceCentre = centre(input.b(), 1 / sourceUnit);
  }

  /** Dividing by a power of two is exact. */
  private static double powerOfTwo(double size) {
    return size == 0 ? 1 : Math.scalb(1.0, Math.max(-1022, Math.getExponent(size)));
  }

  private double[] centre(double[][] rows, double factor) {
    double[] centre = new double[rows.length];
    if (input.freedom().translates()) {
      double[] weights =
          IntStream.range(0, input.points())
              .mapToDouble(k -> input.weight(k) / weightUnit)
              .toArray();
      double total = Vectors.sum(weights);
      for (int i = 0; i < rows.length; i++) {
        for (int k = 0; k < weights.length; k++) {
          centre[i] += weights[k] * (rows[i][k] * factor);
        }
        centre[i] /= total;
      }
    }
    return centre;
  }

  /** The problem as it was given. */
  public Problem input() {
    return input;
  }

  /** Room for this many points. */
  public Problem blank(int points) {
    int d = input.dimension();
    return new Problem(
        new double[d][points],
        new double[d][points],
        new double[input.weights().length == 0 ? 0 : points],
        input.freedom());
  }

  /** Fills a {@link #blank} with the points from this one on, in these units. */
  public Problem load(int first, Problem block) {
    for (int i = 0; i < input.dimension(); i++) {
      convert(input.a()[i], first, 1 / unit, targetCentre[i], block.a()[i]);
      convert(input.b()[i], first, 1 / sourceUnit, sourceCentre[i], block.b()[i]);
    }
    Arrays.setAll(block.weights(), k -> input.weights()[first + k] / weightUnit);
    return block;
  }

  private static void convert(double[] row, int first, double factor, double centre, double[] out) {
    System.arraycopy(row, first, out, 0, out.length);
    for (int k = 0; k < out.length; k++) {
      out[k] = out[k] * factor - centre;
    }
  }

  /** At most that many of the points, in these units. */
  public Problem sample(int count) {
    Problem few = input.sample(count);
    Problem out = blank(few.points()).withWeights(few.weights());
    for (int i = 0; i < input.dimension(); i++) {
      convert(few.a()[i], 0, 1 / unit, targetCentre[i], out.a()[i]);
      convert(few.b()[i], 0, 1 / sourceUnit, sourceCentre[i], out.b()[i]);
    }
    double largest = Vectors.maxAbs(few.weights());
    return out.withWeights(Arrays.stream(few.weights()).map(weight -> weight / largest).toArray());
  }

  /** A pose in these units, in the input's. */
  public Pose leave(Pose pose) {
    int d = input.dimension();
    double[] shift = new double[d];
    for (int i = 0; i < d; i++) {
      shift[i] = targetCentre[i] + pose.shift[i];
      for (int j = 0; j < d; j++) {
        shift[i] -= pose.scale * pose.rotation[i * d + j] * sourceCentre[j];
      }
    }
    Vectors.scale(unit, shift);
    return new Pose(pose.rotation, pose.scale * (unit / sourceUnit), shift);
  }
}
