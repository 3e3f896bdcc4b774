package org.normalign.internal.solver;

import org.normalign.internal.group.Pose;
import org.normalign.internal.linalg.Vectors;

/**
 * Graduated non-convexity. Tukey's loss is convex over the residuals while its cutoff is wide, and
 * the minimum is followed as the cutoff narrows to its target.
 */
final class Graduation {
  private static final double NARROWING = 1.3;

  private Graduation() {}

  static Pose follow(Problem problem, Pose start, double cutoff) {
    Pose pose = start;
    double widest = Math.sqrt(5) * Vectors.maxAbs(problem.distances(start));
    double narrowest = Math.max(cutoff, 1e-10 * widest);
    for (double width = widest; width > narrowest; width /= NARROWING) {
      PointCost cost = new PointCost(problem, Criterion.TUKEY, width);
      pose = cost.reweighted(cost.reweighted(pose));
    }
    return pose;
  }
}
