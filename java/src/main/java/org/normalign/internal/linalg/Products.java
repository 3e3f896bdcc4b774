package org.normalign.internal.linalg;

/** Large matrix products, on the machine's optimised BLAS if it has one. */
interface Products {
  /** With fewer rows than this, plain loops are quicker. */
  int LEAST_ORDER = 16;

  /** {@code out += square * b}. */
  void addTransformed(double[] square, double[][] b, double[][] out);

  /** Overwrites the flat out with {@code a b'}. */
  void cross(double[][] a, double[][] b, double[] out);

  /** Overwrites out with {@code a b}, or with {@code a b'}. All are flat squares. */
  void multiply(double[] a, double[] b, boolean transposed, double[] out, int d);

  /** Overwrites the first rows of out with {@code a' b}, for these columns of a. */
  void transposeTimes(double[][] a, int first, int count, double[][] b, double[][] out);

  /** This thread's instance, which keeps a workspace. */
  static Products local() {
    return BlasProducts.BEST.get();
  }
}
