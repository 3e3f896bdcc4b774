package org.normalign.internal.points.bound;

import org.normalign.internal.linalg.Svd;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Minorant;
import org.normalign.internal.points.orthogonal.Cost;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.orthogonal.SlopedCost;
import org.normalign.internal.points.problem.Problem;

/**
 * Lower bounds in any dimension. An affine minorant's least value over the group is a nuclear norm,
 * and the best such bound is the minimum of the convex cost over the matrices of norm at most 1.
 */
public final class Relaxation {
  private static final int STAGES = 6;

  /** The arithmetic that a bound may spend, roughly in multiplications. */
  private static final double BUDGET = 4e9;

  private final Problem problem;
  private final int dimension;
  private final double rounding;

  public Relaxation(Problem problem) {
    this.problem = problem;
    dimension = problem.dimension();
    rounding = 8 * Math.ulp(1.0) * Math.sqrt(dimension + (double) problem.points());
  }

  /** The bound from the minorant at one anchor. */
  public double at(Minorant cost, Pose anchor) {
    double[] gradient = new double[dimension * dimension];
    double height = cost.minorant(anchor, gradient);
    Vectors.scale(-1, gradient);
    Svd svd = new Svd(gradient, dimension);
    double allowance = rounding * (Math.abs(height) + Vectors.sum(svd.values));
    double best = Vectors.sum((problem.freedom().reflects() ? svd : svd.orient(false)).values);
    return height + Vectors.dot(gradient, anchor.rotation) - best - allowance;
  }

  /** At a kink no single subgradient is tight, but the mixture at the smoothed minimum can be. */
  <C extends SlopedCost & Minorant> double near(C cost, Descent minimum) {
    double width = 1e-5 * minimum.value();
    cost.smooth(width);
    Pose anchor = problem.quasiNewton(cost).descend(minimum.pose(), 1e-15, 100).pose();
    cost.smooth(width);
    double bound = at(cost, anchor);
    cost.smooth(0);
    return bound;
  }

  /** Accelerated projected gradient on ever finer smoothings, until the bound is high enough. */
  <C extends SlopedCost & Minorant> double solve(
      C cost, Descent minimum, double enough, double budget) {
    double work = dimension * dimension * (400.0 * dimension + 8.0 * problem.points());
    int iterations = (int) Math.max(1, budget * Math.min(400, BUDGET / (STAGES * work)));
    double bound = 0;
    double[] here = minimum.pose().rotation;
    double[] gradient = new double[here.length];
    double step = 1 / minimum.value();
    for (int stage = 0; stage < STAGES; stage++) {
      cost.smooth(0.02 * Math.pow(0.2, stage) * minimum.value());
      double[] ahead = here;
      for (int k = 0; k < iterations && bound < enough; k++) {
        double value = cost.slope(Pose.of(ahead, dimension), gradient, new double[dimension]);
        step *= 1.5;
        double[] next = project(ahead, -step, gradient);
        for (int tries = 0;
            tries < 60 && overshoots(cost, value, gradient, ahead, next, step);
            tries++) {
          step /= 3;
          next = project(ahead, -step, gradient);
        }
        ahead = next.clone();
        Vectors.scale(1 + k / (k + 3.0), ahead);
        Vectors.addScaled(-k / (k + 3.0), here, ahead);
        here = next;
        bound = Math.max(bound, at(cost, Pose.of(here, dimension)));
      }
    }
    cost.smooth(0);
    return bound;
  }

  private double[] project(double[] from, double length, double[] direction) {
    double[] moved = from.clone();
    Vectors.addScaled(length, direction, moved);
    return new Svd(moved, dimension).clipped();
  }

  private boolean overshoots(
      Cost cost, double value, double[] gradient, double[] from, double[] to, double step) {
    double[] move = to.clone();
    Vectors.addScaled(-1, from, move);
    double model = value + Vectors.dot(gradient, move) + Vectors.dot(move, move) / (2 * step);
    return cost.value(Pose.of(to, dimension)) > model + 1e-14 * Math.abs(value);
  }
}
