package org.normalign.internal.networks.eigen;

import java.util.List;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Streams;

/**
 * Checks that no eigenvalue was missed, by a second Lanczos run outside the pairs found. Beyond the
 * Ritz values, the start vector's squared component along any eigenvector is at most one over the
 * sum of the squared Lanczos polynomials there. A random vector's is almost never that small.
 */
final class Completeness {
  private static final int MAX_STEPS = 2000;

  /** About the chance that an eigenvalue beyond the cut goes unseen. */
  private static final double MISS_RATE = 1e-5;

  private Completeness() {}

  /** True if every eigenvalue not among those found is shown to be below the cut in magnitude. */
  static boolean confirm(SymmetricOperator operator, List<Eigenpair> found, double cut) {
    int n = operator.size();
    double[] previous = new double[n];
    double[] current = Eigenpair.randomOutside(found, n, Streams.fixed(2L * found.size()));
    double[] next = new double[n];
    Tridiagonal matrix = new Tridiagonal(MAX_STEPS);
    Polynomial top = new Polynomial(cut, 1);
    Polynomial bottom = new Polynomial(cut, -1);
    while (matrix.order < MAX_STEPS) {
      Cancellation.check();
      operator.multiply(current, next);
      Eigenpair.deflate(found, next);
      boolean more = DoubleBasis.advance(matrix, previous, current, next);
      if (!top.advance(matrix) || !bottom.advance(matrix)) {
        return false;
      }
      if (!more || Math.min(top.squares, bottom.squares) > n / (MISS_RATE * MISS_RATE)) {
        return true;
      }
      double[] spare = previous;
      previous = current;
      current = next;
      next = spare;
    }
    return false;
  }

  /** The Lanczos polynomials of {@code sign * T}, evaluated at the cut. */
  private static final class Polynomial {
    private final double cut;
    private final double sign;
    private double ratio = Double.POSITIVE_INFINITY;
    private double value = 1;
    private double squares = 1;

    Polynomial(double cut, double sign) {
      this.cut = cut;
      this.sign = sign;
    }

    /** Takes in T's last row; false once a Ritz value has reached the cut. */
    boolean advance(Tridiagonal matrix) {
      int j = matrix.order - 1;
      double back = j == 0 ? 0 : matrix.offDiagonal[j - 1];
      ratio = (cut - sign * matrix.diagonal[j] - back / ratio) / matrix.offDiagonal[j];
      value *= ratio;
      squares += value * value;
      return ratio > 0;
    }
  }
}
