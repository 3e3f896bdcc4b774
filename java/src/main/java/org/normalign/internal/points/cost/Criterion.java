package org.normalign.internal.points.cost;

import org.normalign.internal.linalg.Squares;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.problem.Units;

/** What a fit minimises. */
public interface Criterion {
  /** The limit on a descent by a gradient method. */
  int ITERATIONS = 2000;

  String name();

  /** The cost on a problem, with its local search. */
  Landscape landscape(Problem problem, double cutoff, int maxIterations);

  /** Whether the solvers work on the square of the reported value. */
  default boolean isSquared() {
    return true;
  }

  /** The value reported for a cost as the solvers hold it. */
  default double report(double cost) {
    return isSquared() ? Math.sqrt(Math.max(0, cost)) : cost;
  }

  /** The value reported, in the input's units, for a cost in these. */
  default double report(double cost, Units units) {
    return report(cost) * units.unit * report(units.weightUnit);
  }

  /** Whether {@link Problem#compressed} leaves the cost as it is. */
  default boolean compresses() {
    return false;
  }

  /** Whether the cost is convex in the residuals, which every lower bound needs. */
  default boolean isConvex() {
    return true;
  }

  /** Whether it gives far points no pull at all, so that a fit can rest on too few. */
  default boolean flattens() {
    return false;
  }

  /** Whether it has a cutoff. */
  default boolean hasCutoff() {
    return false;
  }

  /** Whether it has a kink at zero residuals. */
  default boolean hasKink() {
    return false;
  }

  /** Whether it is a sum over the points. */
  default boolean isPointwise() {
    return false;
  }

  /** Whether a far point counts for less than its square. */
  default boolean resistsOutliers() {
    return isPointwise() && !hasClosedForm();
  }

  /**
   * Whether its form is known: it takes weights, has a slope, and no turn of the residuals changes
   * it.
   */
  default boolean isBuiltIn() {
    return true;
  }

  /** The cost of these residuals. */
  default double cost(double[][] residuals, double[] weights, double cutoff) {
    int d = residuals.length;
    Problem problem =
        new Problem(residuals, new double[d][residuals[0].length], weights, Freedom.ORTHOGONAL);
    return landscape(problem.compressed(), cutoff, 1).value(Pose.of(Squares.identity(d), d));
  }

  /**
   * The proximal step of ADMM, or a majorisation where the cost is not convex.
   *
   * @param unit the size of the unit that the cutoff and the step are in
   * @param step a distance for a cost with a kink, and otherwise a pure number
   */
  default double[][] shrink(
      double[][] residuals, double[] weights, double cutoff, double unit, double step) {
    throw new UnsupportedOperationException(name() + " has no proximal step");
  }

  /** Whether least squares minimises it. */
  default boolean hasClosedForm() {
    return false;
  }
}
