package org.normalign.internal.bound;

import java.util.Arrays;
import org.normalign.internal.cost.Loss;
import org.normalign.internal.cost.Minorant;
import org.normalign.internal.cost.PointCost;
import org.normalign.internal.group.Pose;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.problem.Problem;

/**
 * The robust norm or Huber's loss in four dimensions, for branch and bound. Within a region each
 * point lies above its tangent and above its chord, and the closer of the two is taken. That about
 * halves what a bound gives away, and the cells needed go as the cube of that.
 */
final class NearbyCost implements Minorant {
  private final Problem problem;
  private final PointCost cost;

  /** 0 for the robust norm. */
  private final double cutoff;

  private final double[][] moved;
  private final double[][] pulls;
  private Pose priced;
  private double value;

  NearbyCost(Problem problem, Loss loss, double cutoff) {
    this.problem = problem;
    this.cutoff = loss.hasKink() ? 0 : cutoff;
    cost = new PointCost(problem, loss, cutoff);
    moved = new double[4][problem.points()];
    pulls = new double[4][problem.points()];
  }

  @Override
  public double value(Pose pose) {
    return pose == priced ? value : cost.value(pose);
  }

  @Override
  public double minorant(Pose anchor, double[] gradient) {
    return cost.minorant(anchor, gradient);
  }

  @Override
  public double minorant(Pose anchor, double angle, double[] gradient) {
    if (angle > Math.PI / 2) {
      return minorant(anchor, gradient);
    }
    Arrays.stream(moved).forEach(row -> Arrays.fill(row, 0));
    Rows.addTransformed(anchor.rotation, problem.b(), moved);
    priced = anchor;
    double height = price(Math.sin(angle), Math.cos(angle));
    Rows.cross(pulls, problem.b(), gradient);
    return height;
  }

  private double loss(double distance) {
    double inside = Math.min(distance, cutoff);
    return cutoff == 0 ? distance : inside * (2 * distance - inside);
  }

  /** Leaves each point's gradient in its moved position in the pulls. */
  private double price(double sine, double cosine) {
    double[][] a = problem.a();
    double height = 0;
    double sum = 0;
    for (int k = 0; k < pulls[0].length; k++) {
      double target = 0;
      double source = 0;
      double squared = 0;
      for (int i = 0; i < 4; i++) {
        target += a[i][k] * a[i][k];
        source += moved[i][k] * moved[i][k];
        squared += (a[i][k] - moved[i][k]) * (a[i][k] - moved[i][k]);
      }
      double along = (target + source - squared) / 2;
      double across = Math.max(0, target * source - along * along) + 1e-15 * target * source;
      double distance = Math.sqrt(squared);
      double weight = problem.weight(k);
      double onTarget;
      double onMoved = 0;
      sum += weight * loss(distance);
      if (distance < cutoff || 2 * across < squared * (source - along)) {
        double swing = 2 * sine * Math.sqrt(across);
        double shrink = 2 * (1 - cosine) * along;
        double low = Math.max(0, squared - swing + Math.min(0, shrink));
        double high = squared + swing + Math.max(0, shrink);
        double atLow = loss(Math.sqrt(low));
        double slope = (loss(Math.sqrt(high)) - atLow) / (high - low + Double.MIN_NORMAL);
        height += weight * (atLow + slope * (squared - low));
        onTarget = -2 * weight * slope;
      } else {
        height += weight * loss(distance);
        onMoved = weight * (cutoff == 0 ? 1 : 2 * cutoff) / (distance + 1e-150);
        onTarget = -onMoved;
      }
      for (int i = 0; i < 4; i++) {
        pulls[i][k] = onTarget * a[i][k] + onMoved * moved[i][k];
      }
    }
    value = sum;
    return height;
  }
}
