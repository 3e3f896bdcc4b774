package org.normalign.internal.points.search;

import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.PointCost;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Problem;

/**
 * Graduated non-convexity. Tukey's loss is convex over the residuals while its cutoff is wide, and
 * the minimum is followed as the cutoff narrows to its target.
 */
public final class Graduation {
  private static final double NARROWING = 1.3;

  private Graduation() {}

  public static Pose follow(Problem problem, Pose start, double cutoff) {
    Pose pose = start;
    double widest = Math.sqrt(5) * Vectors.maxAbs(problem.distances(start));
    double narrowest = Math.max(cutoff, 1e-10 * widest);
    for (double width = widest; width > narrowest; width /= NARROWING) {
      PointCost cost = new PointCost(problem, Criteria.TUKEY, width);
      pose = cost.reweighted(cost.reweighted(pose));
    }
    return pose;
  }
}
