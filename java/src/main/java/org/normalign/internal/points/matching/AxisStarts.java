package org.normalign.internal.points.matching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Orthogonals;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.runtime.Streams;

/**
 * Starting poses that turn one centred set about the origin: to the other's principal axes, or
 * evenly all round.
 */
final class AxisStarts {
  private static final int FLIPPED = 5;

  private AxisStarts() {}

  /** The axes from the longest, with each one's third moment. */
  private record Axes(double[][] vectors, double[] skews) {
    static Axes of(double[][] points) {
      int d = points[0].length;
      SymmetricEigen eigen = new SymmetricEigen(d).decompose(Rows.gram(Rows.transpose(points)));
      int[] order = Vectors.ascending(Arrays.stream(eigen.values).map(Math::abs).toArray());
      Axes axes = new Axes(new double[d][], new double[d]);
      for (int k = 0; k < d; k++) {
        axes.vectors[k] = eigen.vectors[order[d - 1 - k]];
        for (double[] point : points) {
          axes.skews[k] += Math.pow(Vectors.dot(axes.vectors[k], point), 3);
        }
        axes.skews[k] /= Math.pow(Math.abs(eigen.values[order[d - 1 - k]]), 1.5) + 1e-300;
      }
      return axes;
    }
  }

  /** Third moments give the signs, and those of which they say least are tried both ways. */
  static List<Pose> principal(Registration both) {
    Axes to = Axes.of(both.target().points);
    Axes from = Axes.of(both.source().points);
    int d = to.skews.length;
    double[] agreement = new double[d];
    Vectors.multiply(to.skews, from.skews, agreement);
    int[] doubtful = Vectors.ascending(Arrays.stream(agreement).map(Math::abs).toArray());
    List<Pose> poses = new ArrayList<>();
    for (int flips = 0; flips < 1 << Math.min(d, FLIPPED); flips++) {
      double[] rotation = new double[d * d];
      for (int rank = 0; rank < d; rank++) {
        int k = doubtful[rank];
        double sign =
            Math.copySign(1, agreement[k]) * (rank < FLIPPED && (flips >> rank & 1) == 1 ? -1 : 1);
        for (int at = 0; at < rotation.length; at++) {
          rotation[at] += sign * to.vectors[k][at / d] * from.vectors[k][at % d];
        }
      }
      poses.add(Pose.of(rotation, d));
    }
    poses.add(Pose.of(Squares.identity(d), d));
    return poses.stream().filter(pose -> both.freedom().reflects() || !pose.reflects()).toList();
  }

  /** Above three dimensions these find little, but show when any pose fits as well as another. */
  static List<Pose> even(int d, boolean reflects) {
    int count = d == 1 ? 0 : d == 2 ? 60 : d == 3 ? 100 : 12;
    UniformRandomProvider random = Streams.fixed(d);
    List<Pose> poses = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double[] rotation =
          d <= 3 ? Orthogonals.spread(d, k, count) : Orthogonals.random(d, false, random);
      poses.add(Pose.of(rotation, d));
      if (reflects) {
        poses.add(Pose.of(Orthogonals.mirror(rotation, d), d));
      }
    }
    return poses;
  }
}
