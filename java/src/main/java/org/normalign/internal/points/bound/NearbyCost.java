package org.normalign.internal.points.bound;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.points.cost.Loss;
import org.normalign.internal.points.cost.Minorant;
import org.normalign.internal.points.cost.PointCost;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Problem;

/**
 * The robust norm or Huber's loss in four dimensions, for branch and bound. Within a region each
 * point lies above its chord, and above a bent tangent, and the closer of the two is taken. The
 * cells needed go as the cube of what a bound gives away. docs/certificates.md derives both.
 */
final class NearbyCost implements Minorant {
  private final Problem problem;
  private final PointCost cost;

  /** 0 for the robust norm. */
  private final double cutoff;

  private final double[][] moved;
  private final double[][] pulls;
  private final double[] targets;
  private final double[] sources;
  private final double[] squares;
  private final double[] onTarget;
  private final double[] onMoved;
  private Pose priced;
  private double value;

  NearbyCost(Problem problem, Loss loss, double cutoff) {
    this.problem = problem;
    this.cutoff = loss.hasKink() ? 0 : cutoff;
    cost = new PointCost(problem, loss, cutoff);
    int n = problem.points();
    moved = new double[4][n];
    pulls = new double[4][n];
    targets = new double[n];
    sources = new double[n];
    Rows.squaredColumnNorms(problem.a(), targets);
    Rows.squaredColumnNorms(problem.b(), sources);
    squares = new double[n];
    onTarget = new double[n];
    onMoved = new double[n];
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
    anchor.apply(problem.b(), moved);
    priced = anchor;
    double height = price(Math.sin(angle), Math.sin(angle / 2));
    Rows.cross(pulls, problem.b(), gradient);
    return height;
  }

  private double loss(double distance) {
    if (cutoff == 0) {
      return distance;
    }
    double inside = Math.min(distance, cutoff);
    return inside * (2 * distance - inside);
  }

  /** Leaves each point's gradient in its moved position in the pulls. */
  private double price(double sine, double halfSine) {
    double[][] a = problem.a();
    Arrays.fill(squares, 0);
    for (int i = 0; i < 4; i++) {
      addSquaredDifferences(a[i], moved[i], squares);
    }
    double height = 0;
    double sum = 0;
    double pull = cutoff == 0 ? 1 : 2 * cutoff;
    for (int k = 0; k < squares.length; k++) {
      double squared = squares[k];
      double product = targets[k] * sources[k];
      double along = (targets[k] + sources[k] - squared) / 2;
      double across = Math.abs(product - along * along) + 1e-15 * product;
      double distance = Math.sqrt(squared);
      double weight = problem.weight(k);
      double here = weight * loss(distance);
      sum += here;
      double sideways = Math.sqrt(across);
      double shrink = 2 * halfSine * halfSine * along;
      double low = squared - 2 * sine * sideways + shrink - Math.abs(shrink);
      low = (low + Math.abs(low)) / 2;
      double high = squared + 2 * sine * sideways + shrink + Math.abs(shrink);
      double nearest = Math.sqrt(low);
      double atLow = loss(nearest);
      double slope = (loss(Math.sqrt(high)) - atLow) / (high - low + Double.MIN_NORMAL);
      double chord = atLow + slope * (squared - low);
      // The squared ratio of the distance's change to the point's move, times its squared length.
      double rate = 2 * (sideways + Math.abs(along) * halfSine) / (distance + nearest + 1e-150);
      double bend = rate * rate;
      boolean full = bend >= sources[k];
      if (distance < cutoff
          || (loss(distance) - chord) * distance
              < pull * (full ? sources[k] : bend) * halfSine * halfSine) {
        height += weight * chord;
        onTarget[k] = -2 * weight * slope;
        onMoved[k] = 0;
      } else {
        height += here;
        onTarget[k] = -weight * pull / (distance + 1e-150);
        onMoved[k] = -onTarget[k] * (full ? 1 : bend / sources[k]);
      }
    }
    for (int i = 0; i < 4; i++) {
      combine(a[i], moved[i], pulls[i]);
    }
    value = sum;
    return height;
  }

  /** This loop and the next stand alone so that the JIT vectorises them. */
  private static void addSquaredDifferences(double[] x, double[] y, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] += (x[k] - y[k]) * (x[k] - y[k]);
    }
  }

  private void combine(double[] target, double[] source, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = onTarget[k] * target[k] + onMoved[k] * source[k];
    }
  }
}
