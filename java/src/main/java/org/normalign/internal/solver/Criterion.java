package org.normalign.internal.solver;

/** What a fit minimises. */
public enum Criterion {
  FROBENIUS,
  SPECTRAL,
  ROBUST,
  HUBER,
  TUKEY,
  TRUNCATED,
  CUSTOM;

  /** Whether the solvers work on the square of the reported value. */
  boolean isSquared() {
    return this != ROBUST && this != CUSTOM;
  }

  /** The value reported for a cost as the solvers hold it. */
  double report(double cost) {
    return isSquared() ? Math.sqrt(Math.max(0, cost)) : cost;
  }

  public boolean hasCutoff() {
    return this == HUBER || redescends();
  }

  boolean redescends() {
    return this == TUKEY || this == TRUNCATED;
  }
}
