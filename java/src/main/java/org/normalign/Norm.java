package org.normalign;

import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.solver.Criterion;

/** What a fit minimises: a function of the residual matrix, whose rows are points. Immutable. */
public final class Norm {
  /** The root of the sum of squared distances. */
  public static final Norm FROBENIUS = new Norm(Criterion.FROBENIUS, Double.NaN, null);

  /** The largest singular value. */
  public static final Norm SPECTRAL = new Norm(Criterion.SPECTRAL, Double.NaN, null);

  /** The sum of the distances: the l2,1 norm. */
  public static final Norm ROBUST = new Norm(Criterion.ROBUST, Double.NaN, null);

  /** Huber's loss: squared distance up to a cutoff, linear beyond it. */
  public static final Norm HUBER = new Norm(Criterion.HUBER, Double.NaN, null);

  /** Tukey's biweight, which ignores points beyond a cutoff. */
  public static final Norm TUKEY = new Norm(Criterion.TUKEY, Double.NaN, null);

  /** Truncated least squares, which ignores points beyond a cutoff. */
  public static final Norm TRUNCATED = new Norm(Criterion.TRUNCATED, Double.NaN, null);

  final Criterion criterion;
  final double cutoff;
  final ToDoubleFunction<double[][]> function;

  private Norm(Criterion criterion, double cutoff, ToDoubleFunction<double[][]> function) {
    this.criterion = criterion;
    this.cutoff = cutoff;
    this.function = function;
  }

  /** Your own norm, minimised by direct search. What it throws reaches the caller of the fit. */
  public static Norm of(ToDoubleFunction<double[][]> function) {
    Objects.requireNonNull(function, "function");
    return new Norm(
        Criterion.CUSTOM,
        Double.NaN,
        residuals -> {
          double value = function.applyAsDouble(Rows.transpose(residuals));
          if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("the norm returned " + value);
          }
          return value;
        });
  }

  /** This loss with a fixed cutoff, in the data's units. Otherwise the fit estimates one. */
  public Norm withCutoff(double distance) {
    if (!criterion.hasCutoff()) {
      throw new IllegalArgumentException(criterion + " has no cutoff");
    }
    if (!(distance > 0 && Double.isFinite(distance))) {
      throw new IllegalArgumentException("the cutoff must be positive and finite: " + distance);
    }
    return new Norm(criterion, distance, function);
  }
}
