package org.normalign.internal.networks.eigen;

/** An operator that is quicker in single precision. */
public interface SingleOperator extends SymmetricOperator {
  /** Overwrites out with the product. */
  void multiplySingle(float[] x, float[] out);
}
