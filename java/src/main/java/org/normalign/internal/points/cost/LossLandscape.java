package org.normalign.internal.points.cost;

import java.util.Optional;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.orthogonal.QuasiNewton;
import org.normalign.internal.points.problem.Problem;

/** Huber's, Tukey's and the truncated loss: reweighted least squares, then BFGS to finish. */
final class LossLandscape implements Landscape {
  private static final int REWEIGHTINGS = 30;

  private final PointCost cost;
  private final QuasiNewton search;
  private final boolean convex;
  private final int maxIterations;

  LossLandscape(Problem problem, Loss loss, double cutoff, int maxIterations) {
    this.maxIterations = maxIterations;
    convex = loss.isConvex();
    cost = new PointCost(problem, loss, cutoff);
    search = problem.quasiNewton(cost);
  }

  @Override
  public double value(Pose pose) {
    return cost.value(pose);
  }

  @Override
  public Optional<Minorant> convexForm() {
    return convex ? Optional.of(cost) : Optional.empty();
  }

  @Override
  public Descent descend(Pose start, Precision precision) {
    Pose pose = start;
    double value = cost.value(pose);
    for (int step = 0; step < Math.min(REWEIGHTINGS, maxIterations); step++) {
      Pose next = cost.reweighted(pose);
      double lower = cost.value(next);
      if (!(lower < value * (1 - precision.tolerance))) {
        break;
      }
      pose = next;
      value = lower;
    }
    return search.descend(pose, precision.tolerance, maxIterations);
  }
}
