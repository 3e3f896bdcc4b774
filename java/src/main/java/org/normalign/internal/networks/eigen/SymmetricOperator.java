package org.normalign.internal.networks.eigen;

import java.util.Arrays;
import org.normalign.internal.linalg.Vectors;

/** A symmetric matrix known through its products. */
public interface SymmetricOperator {
  /** The number of rows. */
  int size();

  /** The entries that one product reads. */
  long entries();

  /** Overwrites out with the product. */
  void multiply(double[] x, double[] out);

  /** The matrix with these rows. */
  static SymmetricOperator of(double[][] rows) {
    return new Dense(rows, false);
  }

  /** The inner products of these rows, which are never formed. */
  static SymmetricOperator gram(double[][] rows) {
    return new Dense(rows, true);
  }

  /** Stored rows, or if {@code squared} their Gram matrix. */
  record Dense(double[][] rows, boolean squared) implements SymmetricOperator {
    @Override
    public int size() {
      return rows.length;
    }

    @Override
    public long entries() {
      return (long) rows.length * rows[0].length;
    }

    @Override
    public void multiply(double[] x, double[] out) {
      double[] combined = squared ? new double[rows[0].length] : x;
      Vectors.addCombination(x, 0, rows, squared ? rows.length : 0, combined);
      Arrays.setAll(out, i -> Vectors.dot(rows[i], combined));
    }
  }
}
