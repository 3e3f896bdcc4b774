package org.normalign.internal.points.generalized;

import java.util.List;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Extent;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.solver.Aligner;
import org.normalign.internal.points.solver.Alignment;
import org.normalign.internal.points.solver.Settings;
import org.normalign.internal.runtime.Heap;
import org.normalign.internal.runtime.Progress;
import org.normalign.internal.runtime.Workers;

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
    return placeAll(List.<double[][]>of(all)).get(0).pose();
  }

  /** The same for many sets, on threads, with why each search stopped. */
  public List<Descent> placeAll(List<double[][]> all) {
    Heap.require(24.0 * points.length * all.size() * (points[0].length + points.length));
    List<PointSet> sets = all.stream().map(set -> PointSet.of(set, weights)).toList();
    Overlap.requireFixed(sets, points[0].length, settings.freedom());
    Descent[] fits = new Descent[sets.size()];
    Workers.forEach(
        fits.length,
        settings.threads(),
        () ->
            k -> {
              Problem problem = sets.get(k).from(points, settings.freedom());
              fits[k] =
                  settings.criterion().hasClosedForm()
                      ? fit(problem.reversed(), settings)
                      : undo(problem);
              Progress.add(1);
            });
    return List.of(fits);
  }

  private Descent undo(Problem problem) {
    // The cutoff is in the template's units, and the scale that converts it is still to be found.
    boolean converts = settings.freedom().scales() && !Double.isNaN(settings.cutoff());
    boolean translates = settings.freedom().translates();
    double scale =
        !converts
            ? 1
            : Extent.of(problem.a(), new double[0], translates, false).size()
                / Extent.of(problem.b(), new double[0], translates, false).size();
    for (int round = 1; ; round++) {
      Descent fit = fit(problem, settings.withCutoff(settings.cutoff() * scale));
      if (!converts || round == MAX_ROUNDS || Math.abs(fit.pose().scale - scale) <= 1e-9 * scale) {
        fit.pose().scale = Math.max(fit.pose().scale, 1e-100);
        return new Descent(fit.pose().inverse(), fit.value(), fit.stop());
      }
      scale = fit.pose().scale;
    }
  }

  static Descent fit(Problem problem, Settings settings) {
    Alignment fit =
        Progress.unwatched(
            () -> Aligner.align(problem.a(), problem.b(), problem.weights(), settings));
    return new Descent(fit.pose(), fit.value(), fit.stop());
  }
}
