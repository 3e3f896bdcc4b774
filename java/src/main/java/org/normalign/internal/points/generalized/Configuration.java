package org.normalign.internal.points.generalized;

import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;

/** A set while it is being fitted: brought near 1 in size, with a pose from the consensus to it. */
final class Configuration {
  /** A set that is unlike the consensus would otherwise be enlarged without limit. */
  private static final double LEAST_SCALE = 1e-3;

  final PointSet set;
  final int dimension;
  final int count;

  /** The size, in the input's units, of one of its own. */
  final double unit;

  /** The residuals as split variables. Least squares sees the points less these. */
  final double[][] split;

  /** The scaled multipliers, in the same units. */
  final double[][] multipliers;

  /** Its points less both, in the consensus's coordinates. */
  final double[][] aligned;

  Pose pose;

  private final double[] origin;
  private final Problem problem;

  Configuration(PointSet input, double[] origin, double unit, Freedom freedom) {
    this.origin = origin;
    this.unit = unit;
    dimension = origin.length;
    count = input.points().length;
    double[][] x = Rows.relative(input.x(), origin, unit);
    set = new PointSet(x, input.points(), input.weights());
    split = new double[dimension][count];
    multipliers = new double[dimension][count];
    aligned = new double[dimension][count];
    problem = new Problem(x, new double[dimension][count], input.weights(), freedom);
    pose = Pose.of(Squares.identity(dimension), dimension);
  }

  /** The problem of moving the consensus onto it, good until the next call. */
  Problem problem(double[][] consensus) {
    Rows.gather(consensus, set.points(), problem.b());
    return problem;
  }

  /** Its points less the moved consensus, in its own units. */
  double[][] residuals(double[][] consensus) {
    return problem(consensus).residuals(pose);
  }

  /** Each point's distance from the consensus, in the consensus's units. */
  double[] distances(double[][] consensus) {
    double[] distances = problem(consensus).distances(pose);
    Vectors.scale(1 / pose.scale, distances);
    return distances;
  }

  void move(Pose next) {
    pose = next;
    pose.scale = Math.max(LEAST_SCALE, pose.scale);
  }

  /** Takes the least-squares pose for its points less the split residuals, and aligns them. */
  void refit(double[][] consensus) {
    double[][] adjusted = Rows.copy(set.x());
    for (int i = 0; i < dimension; i++) {
      Vectors.addScaled(-1, split[i], adjusted[i]);
      Vectors.addScaled(1, multipliers[i], adjusted[i]);
    }
    move(
        new LeastSquares(
                new Problem(adjusted, problem(consensus).b(), set.weights(), problem.freedom()))
            .best());
    pose.inverse().apply(adjusted, aligned);
  }

  /** Aligns its points as they are. */
  void alignAsGiven() {
    pose.inverse().apply(set.x(), aligned);
  }

  /** The pose that takes the input's points to a consensus whose unit has this size. */
  Pose leave(double consensusUnit) {
    double[] shift = origin.clone();
    Vectors.addScaled(unit, pose.shift, shift);
    return new Pose(pose.rotation, pose.scale * (unit / consensusUnit), shift).inverse();
  }
}
