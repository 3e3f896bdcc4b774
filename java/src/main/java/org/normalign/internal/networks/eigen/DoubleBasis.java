package org.normalign.internal.networks.eigen;

import java.util.List;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.runtime.Streams;

/** A Krylov basis in double precision. */
final class DoubleBasis implements KrylovBasis {
  private final double[][] vectors;

  DoubleBasis(int n, int capacity) {
    vectors = new double[capacity + 1][];
    vectors[0] = Eigenpair.randomOutside(List.of(), n, Streams.fixed(0));
  }

  @Override
  public int capacity() {
    return vectors.length - 1;
  }

  @Override
  public double epsilon() {
    return Math.ulp(1.0);
  }

  @Override
  public boolean extend(SymmetricOperator operator, Tridiagonal matrix) {
    int m = matrix.order;
    if (vectors[m + 1] == null) {
      vectors[m + 1] = new double[operator.size()];
    }
    operator.multiply(vectors[m], vectors[m + 1]);
    return advance(matrix, vectors[Math.max(0, m - 1)], vectors[m], vectors[m + 1]);
  }

  /** Turns {@code next}, the operator times {@code current}, into the next Lanczos vector. */
  static boolean advance(Tridiagonal matrix, double[] previous, double[] current, double[] next) {
    Vectors.addScaled(-matrix.lastCoupling(), previous, next);
    double alpha = Vectors.dot(current, next);
    Vectors.addScaled(-alpha, current, next);
    double beta = Vectors.norm(next);
    Vectors.scale(1 / beta, next);
    matrix.append(alpha, beta);
    return beta > 1e-10 * matrix.radius;
  }

  @Override
  public double[] combine(double[] coefficients) {
    double[] out = new double[vectors[0].length];
    Vectors.addCombination(coefficients, 0, vectors, coefficients.length, out);
    return out;
  }
}
