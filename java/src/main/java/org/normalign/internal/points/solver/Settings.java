package org.normalign.internal.points.solver;

import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.Units;

/**
 * How to fit.
 *
 * @param cutoff the distance at which a loss changes form, or NaN to estimate it
 * @param start an orthogonal matrix, flat by row, or an empty array
 * @param direct whether to search by LTMADS even where there is a gradient
 * @param budget the work for a certificate, as a multiple of the usual, or 0 for none
 * @param maxIterations the limit on each descent, or 0 for the solver's own
 * @param threads the most threads to use
 */
public record Settings(
    Criterion criterion,
    double cutoff,
    Freedom freedom,
    double[] start,
    boolean global,
    boolean direct,
    double budget,
    int maxIterations,
    int threads) {

  /** The paper's limit for LTMADS, which had at most three angles to find. */
  private static final int DIRECT_ITERATIONS = 500;

  /** The cutoff in these units, or NaN. */
  double cutoffIn(Units units) {
    return Math.max(1e-100, Math.min(1e100, cutoff / units.unit));
  }

  /** The cutoff to report, given the one used in these units. */
  double reported(double used, Units units) {
    return Double.isNaN(cutoff) ? used * units.unit : cutoff;
  }

  /** The same with another freedom. */
  public Settings withFreedom(Freedom other) {
    return new Settings(
        criterion, cutoff, other, start, global, direct, budget, maxIterations, threads);
  }

  /** The same with another cutoff. */
  public Settings withCutoff(double other) {
    return new Settings(
        criterion, other, freedom, start, global, direct, budget, maxIterations, threads);
  }

  /** The same on another number of threads. */
  public Settings withThreads(int other) {
    return new Settings(
        criterion, cutoff, freedom, start, global, direct, budget, maxIterations, other);
  }

  /** A global search with no start, certificate or limit. */
  public static Settings of(Criterion criterion, double cutoff, Freedom freedom) {
    return new Settings(criterion, cutoff, freedom, new double[0], true, false, 0, 0, 1);
  }

  boolean certify() {
    return budget > 0;
  }

  boolean usesLtmads() {
    return direct || !criterion.isBuiltIn();
  }

  int iterationLimit(int coordinates) {
    if (maxIterations > 0) {
      return maxIterations;
    }
    return usesLtmads() ? DIRECT_ITERATIONS * Math.max(1, coordinates - 2) : Criterion.ITERATIONS;
  }
}
