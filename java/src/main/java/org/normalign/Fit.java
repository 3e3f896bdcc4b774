package org.normalign;

import java.util.Optional;
import java.util.OptionalDouble;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.solver.Alignment;

/** The result of {@link Procrustes#fit}: {@code scale * y * rotation + translation}. Immutable. */
public final class Fit {
  private final Alignment alignment;
  private final Pose pose;

  Fit(Alignment alignment) {
    this.alignment = alignment;
    pose = alignment.pose();
  }

  /** The orthogonal matrix, which acts on rows from the right. */
  public double[][] rotation() {
    return Rows.transpose(Rows.split(pose.rotation, pose.shift.length));
  }

  /** The scale: 1 unless it was fitted. */
  public double scale() {
    return pose.scale;
  }

  /** The translation: zeros unless it was fitted. */
  public double[] translation() {
    return pose.shift.clone();
  }

  /** The norm of the residuals. For a loss with a cutoff, the root of its sum. */
  public double value() {
    return alignment.value();
  }

  /** A value that no feasible fit goes below. Empty unless asked for and known for the options. */
  public OptionalDouble lowerBound() {
    return optional(alignment.proof().bound());
  }

  /** The share of the value that {@link #lowerBound} leaves open. */
  public OptionalDouble gap() {
    return optional(alignment.proof().gap());
  }

  /** Which bound gave {@link #lowerBound}, in words. */
  public Optional<String> boundMethod() {
    return lowerBound().isPresent() ? Optional.of(alignment.proof().method()) : Optional.empty();
  }

  /** The cutoff that the loss used, if it has one. Points within it are the inliers. */
  public OptionalDouble cutoff() {
    return optional(alignment.cutoff());
  }

  /**
   * False if the search ran out of iterations, or a loss that ignores outliers found no real
   * consensus. It says nothing of global optimality.
   */
  public boolean converged() {
    return alignment.stop().converged();
  }

  /** Why the search stopped, in words. */
  public String reason() {
    return alignment.stop().reason;
  }

  /** Moves points, given as rows, as the fit moved y. */
  public double[][] transform(double[][] points) {
    return Rows.transpose(pose.moved(Procrustes.coordinates(points, pose.shift.length, "points")));
  }

  static OptionalDouble optional(double value) {
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
