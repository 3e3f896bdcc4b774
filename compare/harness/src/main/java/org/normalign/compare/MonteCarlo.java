package org.normalign.compare;

import java.util.Locale;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Tolerances for a family of comparisons between random estimates. By Bonferroni's bound, the whole
 * family raises a false alarm about once in a thousand runs.
 */
final class MonteCarlo {
  private static final double FALSE_ALARM = 1e-3;

  private final int comparisons;
  private final double multiple;

  /** {@code degrees} are those of the estimated standard errors. */
  MonteCarlo(int comparisons, int degrees) {
    this.comparisons = comparisons;
    multiple =
        new TDistribution(degrees)
            .inverseCumulativeProbability(1 - FALSE_ALARM / (2 * comparisons));
  }

  Row compare(String what, Row.Source source, double ours, double reference, double standardError) {
    String why =
        String.format(
            Locale.ROOT,
            "%.2f standard errors of the difference: false alarms 1 in 1000 over %d comparisons",
            multiple,
            comparisons);
    return Row.within(what, source, ours, reference, multiple * standardError + 1e-9, why);
  }

  /**
   * Two powers, each from a critical value estimated on as many null pairs. Under a normal shift,
   * the error of that quantile adds a term to the binomial variance.
   */
  Row comparePowers(String what, double ours, int ourPairs, double reference, int referencePairs) {
    NormalDistribution normal = new NormalDistribution();
    double middle = Math.max(0.01, Math.min(0.99, (ours + reference) / 2));
    double leverage =
        normal.density(normal.inverseCumulativeProbability(middle))
            / normal.density(normal.inverseCumulativeProbability(0.95));
    double variance = middle * (1 - middle) + leverage * leverage * 0.05 * 0.95;
    double error = Math.sqrt(variance * (1.0 / ourPairs + 1.0 / referencePairs));
    return compare(what, Row.Source.INDEPENDENT_R_REFERENCE, ours, reference, error);
  }
}
