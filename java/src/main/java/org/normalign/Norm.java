package org.normalign;

import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.cost.OwnNorm;

/** What a fit minimises: a function of the residual matrix, whose rows are points. Immutable. */
public final class Norm {
  /** The root of the sum of squared distances. */
  public static final Norm FROBENIUS = new Norm(Criteria.FROBENIUS, Double.NaN);

  /** The largest singular value. */
  public static final Norm SPECTRAL = new Norm(Criteria.SPECTRAL, Double.NaN);

  /** The sum of the distances: the l2,1 norm. */
  public static final Norm ROBUST = new Norm(Criteria.ROBUST, Double.NaN);

  /** Huber's loss: squared distance up to a cutoff, linear beyond it. */
  public static final Norm HUBER = new Norm(Criteria.HUBER, Double.NaN);

  /** Tukey's biweight, which ignores points beyond a cutoff. */
  public static final Norm TUKEY = new Norm(Criteria.TUKEY, Double.NaN);

  /** Truncated least squares, which ignores points beyond a cutoff. */
  public static final Norm TRUNCATED = new Norm(Criteria.TRUNCATED, Double.NaN);

  final Criterion criterion;
  final double cutoff;

  private Norm(Criterion criterion, double cutoff) {
    this.criterion = criterion;
    this.cutoff = cutoff;
  }

  /** Your own norm, minimised by direct search. What it throws reaches the caller of the fit. */
  public static Norm of(ToDoubleFunction<double[][]> function) {
    Objects.requireNonNull(function, "function");
    return new Norm(
        new OwnNorm(
            residuals -> {
              double value = function.applyAsDouble(Rows.transpose(residuals));
              if (!Double.isFinite(value)) {
                throw new IllegalArgumentException("the norm returned " + value);
              }
              return value;
            }),
        Double.NaN);
  }

  /** This loss with a fixed cutoff, in the data's units. Otherwise the fit estimates one. */
  public Norm withCutoff(double distance) {
    if (!criterion.hasCutoff()) {
      throw new IllegalArgumentException(
          criterion.name().toUpperCase(Locale.ROOT) + " has no cutoff");
    }
    if (!(distance > 0 && Double.isFinite(distance))) {
      throw new IllegalArgumentException("the cutoff must be positive and finite: " + distance);
    }
    return new Norm(criterion, distance);
  }
}
