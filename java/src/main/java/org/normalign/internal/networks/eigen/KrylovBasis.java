package org.normalign.internal.networks.eigen;

/** The Lanczos vectors of a run from a fixed start. Their storage is reused by the next run. */
interface KrylovBasis {
  /** The most steps that a run can take. */
  int capacity();

  /** The relative rounding error of the arithmetic. */
  double epsilon();

  /** Takes a step, which adds a row to the matrix; false if the Krylov space is exhausted. */
  boolean extend(SymmetricOperator operator, Tridiagonal matrix);

  /** A combination of the first vectors. */
  double[] combine(double[] coefficients);
}
