package org.normalign.internal.points.generalized;

import java.util.Arrays;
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

  /** Its points' weights in the last reweighted fit. */
  private final double[] pulls;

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
    pulls = new double[count];
    problem = new Problem(x, new double[dimension][count], input.weights(), freedom);
    pose = Pose.of(Squares.identity(dimension), dimension);
  }

  /** The problem of moving the consensus onto it, good until the next call. */
  Problem problem(double[][] consensus) {
    if (count == consensus[0].length) {
      return new Problem(problem.a(), consensus, problem.weights(), problem.freedom());
    }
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

  /**
   * Takes the least-squares pose for its points as they are, and aligns them.
   *
   * @param floor if positive, each point is weighed by one over its distance, or over this
   */
  void refitAsGiven(double[][] consensus, double floor) {
    Problem now = problem(consensus);
    if (floor > 0) {
      Arrays.fill(pulls, 0);
      for (int i = 0; i < dimension; i++) {
        double[] own = aligned[i];
        double[] target = now.b()[i];
        for (int k = 0; k < count; k++) {
          pulls[k] += (own[k] - target[k]) * (own[k] - target[k]);
        }
      }
      for (int k = 0; k < count; k++) {
        pulls[k] = now.weight(k) / Math.max(floor, Math.sqrt(pulls[k]));
      }
    }
    move(new LeastSquares(floor > 0 ? now.withWeights(pulls) : now).best());
    alignAsGiven();
  }

  /** Adds its aligned points to sums for the consensus, with this weight and perhaps its pulls. */
  void addTo(double weight, boolean pulled, double[][] sums, double[] totals) {
    int[] points = set.points();
    double[] factors = new double[count];
    for (int j = 0; j < count; j++) {
      factors[j] = pulled ? weight * pulls[j] : weight;
      totals[points[j]] += factors[j];
    }
    for (int i = 0; i < dimension; i++) {
      double[] sum = sums[i];
      double[] own = aligned[i];
      if (count == sum.length) {
        for (int j = 0; j < count; j++) {
          sum[j] += factors[j] * own[j];
        }
        continue;
      }
      for (int j = 0; j < count; j++) {
        sum[points[j]] += factors[j] * own[j];
      }
    }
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
