package org.normalign.internal.points.cost;

import org.normalign.internal.points.problem.Problem;

/** The largest singular value of the residuals. */
record SpectralNorm() implements Criterion {
  @Override
  public String name() {
    return "spectral";
  }

  @Override
  public Landscape landscape(Problem problem, double cutoff, int maxIterations) {
    return new SpectralCost(problem, maxIterations);
  }

  @Override
  public boolean compresses() {
    return true;
  }
}
