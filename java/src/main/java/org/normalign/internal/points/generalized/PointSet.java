package org.normalign.internal.points.generalized;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.Problem;

/**
 * One of many sets, which may lack some of the points.
 *
 * @param x a row for each coordinate, and a column for each point that it has
 * @param points those points' numbers
 * @param weights their weights, or an empty array for equal ones
 */
public record PointSet(double[][] x, int[] points, double[] weights) {
  /** From a column for every point. One with a NaN, or with no weight, is left out. */
  public static PointSet of(double[][] all, double[] weights) {
    // A NaN spreads to its column's sum.
    double[] probes = new double[all[0].length];
    Arrays.stream(all).forEach(row -> Vectors.addScaled(0, row, probes));
    int[] points =
        IntStream.range(0, probes.length)
            .filter(k -> (weights.length == 0 || weights[k] > 0) && !Double.isNaN(probes[k]))
            .toArray();
    Problem kept = new Problem(all, new double[0][], weights, Freedom.ORTHOGONAL);
    kept = points.length == probes.length ? kept : kept.select(points);
    return new PointSet(kept.a(), points, kept.weights());
  }

  /** The problem of moving its points of the consensus onto it. */
  Problem from(double[][] consensus, Freedom freedom) {
    if (points.length == consensus[0].length) {
      return new Problem(x, consensus, weights, freedom);
    }
    double[][] part = new double[x.length][points.length];
    Rows.gather(consensus, points, part);
    return new Problem(x, part, weights, freedom);
  }
}
