package org.normalign.internal.points.bound;

import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Svd;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.Loss;
import org.normalign.internal.points.cost.PointCost;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;

/**
 * Each loss is concave in the squared distance, and so lies above its chord between the least and
 * the greatest distance that a point can have. The sum of chords is a least-squares problem.
 */
final class Chords {
  private final Problem problem;
  private final Loss loss;
  private final double cutoff;
  private final double[] targets;
  private final double[] sources;

  /** The sum of the chords: a constant plus weighted squares. */
  private record Sum(double constant, Problem weighted, double allowance) {
    double at(double[] rotation) {
      return constant
          - allowance
          + new PointCost(weighted, Criteria.FROBENIUS, 0)
              .value(Pose.of(rotation, weighted.dimension()));
    }
  }

  Chords(Problem problem, Loss loss, double cutoff) {
    this.problem = problem;
    this.loss = loss;
    this.cutoff = cutoff;
    targets = Rows.columnNorms(problem.a());
    sources = Rows.columnNorms(problem.b());
  }

  /** For matrices within this spectral distance of one at which the points have these distances. */
  private Sum sum(double[] distances, double radius) {
    int n = targets.length;
    double[] low = new double[n];
    double[] high = new double[n];
    for (int k = 0; k < n; k++) {
      low[k] =
          Math.pow(
              Math.max(Math.abs(targets[k] - sources[k]), distances[k] - radius * sources[k]), 2);
      high[k] = Math.pow(Math.min(targets[k] + sources[k], distances[k] + radius * sources[k]), 2);
    }
    double[] atLow = new double[n];
    double[] atHigh = new double[n];
    loss.apply(low.clone(), atLow, cutoff, 0);
    loss.apply(high.clone(), atHigh, cutoff, 0);
    double[] weights = new double[n];
    double constant = 0;
    double size = 0;
    for (int k = 0; k < n; k++) {
      double slope =
          high[k] > low[k] * (1 + 1e-6) ? (atHigh[k] - atLow[k]) / (high[k] - low[k]) : 0;
      weights[k] = problem.weight(k) * slope;
      constant += problem.weight(k) * (atLow[k] - slope * low[k]);
      size +=
          problem.weight(k) * (atHigh[k] + slope * Math.sqrt(high[k]) * (targets[k] + sources[k]));
    }
    return new Sum(constant, problem.withWeights(weights), 1e-14 * size);
  }

  /** A bound over the whole feasible set. */
  double bound() {
    Sum sum = sum(targets, 1);
    return sum.at(new LeastSquares(sum.weighted).axes().polar());
  }

  /**
   * A spectral distance from the anchor beyond which no feasible matrix costs less; 2 if none is
   * found. A smaller radius gives tighter chords, and those give a smaller radius.
   */
  double radius(Pose anchor, double cost) {
    int d = problem.dimension();
    double[] distances = problem.distances(anchor);
    double radius = 2;
    for (int round = 0; round < 30; round++) {
      Sum sum = sum(distances, radius);
      double[] cross = new LeastSquares(sum.weighted).cross();
      Svd svd = new Svd(cross, d).orient(anchor.reflects());
      double firmness = svd.values[d - 2] + svd.values[d - 1];
      boolean mirrorMayWin =
          radius == 2
              && problem.freedom().reflects()
              && sum.at(new Svd(cross, d).orient(!anchor.reflects()).polar()) <= cost;
      double[] offset = svd.polar();
      double room = Math.max(0, cost - sum.at(offset));
      Vectors.addScaled(-1, anchor.rotation, offset);
      double next = Math.sqrt(room / firmness) + Vectors.norm(offset) / Math.sqrt(2) + 1e-12;
      if (mirrorMayWin || !(firmness > 0 && next < 0.98 * radius)) {
        break;
      }
      radius = next;
    }
    return radius;
  }
}
