package org.normalign.internal.points.generalized;

import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Extent;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.solver.Aligner;
import org.normalign.internal.points.solver.Settings;

/**
 * What each set is fitted to.
 *
 * @param points a row for each coordinate
 * @param weights one for each point, or an empty array
 */
public record Template(double[][] points, double[] weights, Settings settings) {
  private static final int MAX_ROUNDS = 8;

  /**
   * The pose that takes a set, with NaN for what it lacks, to the template. Where a scale is fitted
   * the template is moved onto the set and that is undone, as a set with a far point would gain by
   * shrinking. Least squares keeps to its usual direction.
   */
  public Pose place(double[][] all) {
    PointSet set = PointSet.of(all, weights);
    Overlap.requireFixed(set, points[0].length, settings.freedom());
    Problem problem = set.from(points, settings.freedom());
    return settings.criterion().hasClosedForm() ? fit(problem.reversed(), settings) : undo(problem);
  }

  private Pose undo(Problem problem) {
    if (!settings.freedom().scales() || Double.isNaN(settings.cutoff())) {
      return fit(problem, settings).inverse();
    }
    // The cutoff is in the template's units, and the scale that converts it is still to be found.
    boolean translates = settings.freedom().translates();
    double scale =
        Extent.of(problem.a(), new double[0], translates, false).size()
            / Extent.of(problem.b(), new double[0], translates, false).size();
    for (int round = 1; ; round++) {
      Pose pose = fit(problem, settings.withCutoff(settings.cutoff() * scale));
      if (round == MAX_ROUNDS || Math.abs(pose.scale - scale) <= 1e-9 * scale) {
        return pose.inverse();
      }
      scale = pose.scale;
    }
  }

  static Pose fit(Problem problem, Settings settings) {
    return Aligner.align(problem.a(), problem.b(), problem.weights(), settings).pose();
  }
}
