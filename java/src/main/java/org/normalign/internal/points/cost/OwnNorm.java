package org.normalign.internal.points.cost;

import java.util.function.ToDoubleFunction;
import org.normalign.internal.points.orthogonal.Cost;
import org.normalign.internal.points.problem.Frame;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.problem.Units;

/** A user's function of the residuals, of which nothing is known. */
public record OwnNorm(ToDoubleFunction<double[][]> function) implements Criterion {
  @Override
  public String name() {
    return "custom";
  }

  @Override
  public Landscape landscape(Problem problem, double cutoff, int maxIterations) {
    return new DirectLandscape(
        pose -> function.applyAsDouble(problem.residuals(pose)), problem.chart(), maxIterations);
  }

  /** It need not be invariant, so it must see residuals in the input's coordinates. */
  public Landscape landscape(Problem input, Frame frame, int maxIterations) {
    Cost cost = landscape(input, Double.NaN, maxIterations);
    return new DirectLandscape(pose -> cost.value(frame.leave(pose)), input.chart(), maxIterations);
  }

  @Override
  public boolean isBuiltIn() {
    return false;
  }

  @Override
  public boolean isSquared() {
    return false;
  }

  @Override
  public double report(double cost, Units units) {
    return cost;
  }

  @Override
  public boolean isConvex() {
    return false;
  }
}
