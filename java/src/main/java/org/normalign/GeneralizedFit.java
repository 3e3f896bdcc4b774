package org.normalign;

import java.util.OptionalDouble;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.points.generalized.Solution;
import org.normalign.internal.points.orthogonal.Pose;

/** The result of {@link Procrustes#fitAll}. Points are rows. Immutable. */
public final class GeneralizedFit {
  private final Solution fit;

  GeneralizedFit(Solution fit) {
    this.fit = fit;
  }

  /** The consensus: centred if the sets may translate, and facing as the first set does. */
  public double[][] consensus() {
    return Rows.transpose(fit.consensus());
  }

  /** Moves points as the fit moved the set at this position. */
  public double[][] transform(int set, double[][] points) {
    return move(
        fit.poses().get(set),
        Procrustes.withGaps(points, points.length, fit.consensus().length, "points"));
  }

  /** Fits a new set to the consensus, and returns it moved. A point with a NaN stays missing. */
  public double[][] align(double[][] set) {
    double[][] consensus = fit.consensus();
    double[][] points = Procrustes.withGaps(set, consensus[0].length, consensus.length, "set");
    return move(fit.template().place(points), points);
  }

  private static double[][] move(Pose pose, double[][] points) {
    return Rows.transpose(pose.moved(points));
  }

  /**
   * The sets' norms in all: their sum for the robust norm, else the root of their sum of squares.
   */
  public double value() {
    return fit.value();
  }

  /** The cutoff that the loss used, if it has one, in the consensus's units. */
  public OptionalDouble cutoff() {
    return Fit.optional(fit.template().settings().cutoff());
  }

  /** False if the search ran out of iterations, or found no real consensus. */
  public boolean converged() {
    return fit.stop().converged();
  }

  /** Why the search stopped, in words. */
  public String reason() {
    return fit.stop().reason;
  }
}
