package org.normalign.internal.points.orthogonal;

import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.runtime.Cancellation;

/**
 * BFGS with a weak Wolfe line search, which also converges at kinks (Lewis and Overton) such as a
 * repeated top singular value. Where it stalls on a kink, it rounds the kink off and starts again.
 */
public final class QuasiNewton {
  private static final double FIRST_STEP = 0.05;
  private static final int MAX_TRIALS = 30;

  private final SlopedCost cost;
  private final Chart chart;
  private final double[] curvatures;
  private final double[] direction;
  private final double[] change;
  private final Point[] points = new Point[3];
  private final double[] inLinear;
  private final double[] inShift;
  private boolean onKink;

  private static final class Point {
    Pose pose;
    double[] gradient;
    double value;
  }

  /** A search of this cost, preconditioned by {@link Chart#curvatures}. */
  public QuasiNewton(SlopedCost cost, Chart chart, double[] curvatures, int d) {
    this.cost = cost;
    this.chart = chart;
    this.curvatures = curvatures;
    direction = new double[chart.size()];
    change = new double[chart.size()];
    inLinear = new double[d * d];
    inShift = new double[d];
    for (int k = 0; k < points.length; k++) {
      points[k] = new Point();
      points[k].pose = Pose.of(new double[d * d], d);
      points[k].gradient = new double[chart.size()];
    }
  }

  /** Descends until the predicted relative improvement is below the tolerance. */
  public Descent descend(Pose start, double tolerance, int maxIterations) {
    boolean large = chart.size() > InverseHessian.DENSE_SIZE;
    Descent best = run(start, tolerance, large ? Math.min(30, maxIterations) : maxIterations);
    boolean stalled = best.stop() == Stop.NO_DESCENT && onKink;
    if (!stalled && (!large || best.stop().converged())) {
      return best;
    }
    Descent last = best;
    for (double share : large ? new double[] {1e-2, 1e-3, 1e-4, 1e-5} : new double[] {1e-5}) {
      cost.smooth(share * best.value());
      last = run(last.pose(), Math.max(tolerance, share / 1000), maxIterations);
    }
    cost.smooth(0);
    Descent finish =
        run(last.pose(), large ? Math.max(tolerance, 1e-10) : tolerance, maxIterations);
    return best.orLower(finish);
  }

  private Descent run(Pose start, double tolerance, int maxIterations) {
    points[0].pose = start.copy();
    evaluate(points[0]);
    InverseHessian inverse = InverseHessian.from(curvatures);
    boolean learned = false;
    int quiet = 0;
    for (int iteration = 0; iteration < maxIterations; iteration++) {
      Point here = points[0];
      inverse.apply(here.gradient, direction);
      double longest = Vectors.maxAbs(direction);
      Vectors.scale(learned ? -1 / Math.max(1, longest) : -FIRST_STEP / longest, direction);
      double slope = Vectors.dot(here.gradient, direction);
      quiet = learned && -slope <= tolerance * here.value ? quiet + 1 : 0;
      if (quiet == 2 || !(longest > 0)) {
        return result(Stop.TOLERANCE);
      }
      double length = slope < 0 ? lineSearch(slope) : 0;
      if (length == 0) {
        onKink = quiet == 0 && (!learned || -slope > 1e-11 * here.value);
        return result(quiet > 0 ? Stop.TOLERANCE : Stop.NO_DESCENT);
      }
      swap(0, 1);
      Vectors.scale(length, direction);
      for (int i = 0; i < change.length; i++) {
        change[i] = points[0].gradient[i] - here.gradient[i];
      }
      double product = Vectors.dot(direction, change);
      if (product > 0) {
        inverse.update(direction, change, product);
        learned = true;
      }
    }
    return result(Stop.ITERATION_LIMIT);
  }

  /** Leaves the accepted point in slot 1 and returns its step length, or 0 if there is none. */
  private double lineSearch(double slope) {
    Point here = points[0];
    double longest = Vectors.maxAbs(direction);
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double length = 1;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
      Point next = points[2];
      chart.move(here.pose, direction, length, next.pose);
      evaluate(next);
      double rise = next.value - here.value;
      if (rise < 1e-4 * length * slope) {
        swap(1, 2);
        low = length;
        if (Vectors.dot(next.gradient, direction) >= 0.9 * slope || length * longest >= 1) {
          break;
        }
        length = Double.isInfinite(high) ? 3 * length : (low + high) / 2;
      } else {
        high = length;
        double parabola = -slope * length / (2 * (rise - slope * length));
        length = low > 0 ? (low + high) / 2 : length * (parabola > 0.1 ? parabola : 0.1);
      }
      if (-slope * (length - low) < 2e-16 * here.value || (length - low) * longest < 1e-16) {
        break;
      }
    }
    return low;
  }

  private void evaluate(Point point) {
    Cancellation.check();
    point.value = cost.slope(point.pose, inLinear, inShift);
    chart.gradient(point.pose, inLinear, inShift, point.gradient);
  }

  private void swap(int i, int j) {
    Point spare = points[i];
    points[i] = points[j];
    points[j] = spare;
  }

  private Descent result(Stop stop) {
    return new Descent(points[0].pose.copy(), points[0].value, stop);
  }
}
