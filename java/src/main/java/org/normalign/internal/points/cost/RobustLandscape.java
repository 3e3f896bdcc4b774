package org.normalign.internal.points.cost;

import java.util.Optional;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;

/** The robust norm: Newton where it is smooth, BFGS on kinks, and an exact fit of exact inliers. */
public final class RobustLandscape implements Landscape {
  private final Problem problem;
  private final int maxIterations;
  private final RobustNewton newton;
  private PointCost cost;

  public RobustLandscape(Problem problem, int maxIterations) {
    this.problem = problem;
    this.maxIterations = maxIterations;
    newton = RobustNewton.suits(problem) ? new RobustNewton(problem) : null;
  }

  /** Built on demand: most three-dimensional problems never need its workspace. */
  private PointCost cost() {
    if (cost == null) {
      cost = new PointCost(problem, Criteria.ROBUST, 0);
    }
    return cost;
  }

  @Override
  public double value(Pose pose) {
    return newton != null ? newton.value(pose) : cost().value(pose);
  }

  @Override
  public Optional<Minorant> convexForm() {
    return Optional.of(cost());
  }

  @Override
  public Descent descend(Pose start, Precision precision) {
    Pose pose = start;
    if (newton != null) {
      Descent quick = newton.descend(start, precision.tolerance);
      if (quick.stop().converged()) {
        return quick;
      }
      pose = snap(quick, 0.1).pose();
    }
    Descent found = problem.quasiNewton(cost()).descend(pose, precision.tolerance, maxIterations);
    return precision == Precision.COARSE ? found : snap(snap(found, 1e-3), 1e-7);
  }

  /** Fits the points within this share of the mean distance alone, and keeps that if no worse. */
  private Descent snap(Descent current, double share) {
    double[] distances = problem.distances(current.pose());
    double limit = share * Vectors.sum(distances) / distances.length;
    int[] inliers =
        IntStream.range(0, distances.length).filter(k -> distances[k] < limit).toArray();
    if (inliers.length < Math.max(1, problem.dimension() - 1)) {
      return current;
    }
    Pose pose = new LeastSquares(problem.select(inliers)).within(current.pose().reflects());
    double value = value(pose);
    return value <= current.value() * (1 + 1e-14)
        ? new Descent(pose, value, current.stop())
        : current;
  }
}
