package org.normalign.internal.points.cost;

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

  /** Whether least squares minimises it. */
  default boolean hasClosedForm() {
    return false;
  }
}
