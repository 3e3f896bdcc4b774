package org.normalign.internal.networks.eigen;

/** A symmetric matrix known through its products. */
public interface SymmetricOperator {
  /** The number of rows. */
  int size();

  /** The entries that one product reads. */
  long entries();

  /** Overwrites out with the product. */
  void multiply(double[] x, double[] out);
}
