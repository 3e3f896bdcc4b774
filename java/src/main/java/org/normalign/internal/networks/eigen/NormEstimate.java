package org.normalign.internal.networks.eigen;

import java.util.Arrays;
import java.util.List;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Streams;

/**
 * A spectral norm from below, by a fixed number of Lanczos steps from a fixed start. It is one
 * function of the matrix, at one price, which is all that a permutation test needs.
 */
public final class NormEstimate {
  private final int steps;
  private final double[] start;
  private final double[][] vectors;
  private final Tridiagonal matrix;

  /** Keeps a workspace for operators of this size. */
  public NormEstimate(int size) {
    // An eigenvalue a tenth clear of the rest then outgrows its share, 1 / size, of the start.
    steps = Math.min(size, 7 + (int) Math.log(size));
    start = Eigenpair.randomOutside(List.of(), size, Streams.fixed(0));
    vectors = new double[3][size];
    matrix = new Tridiagonal(steps);
  }

  public double of(SymmetricOperator operator) {
    matrix.clear();
    Arrays.fill(vectors[2], 0);
    System.arraycopy(start, 0, vectors[0], 0, start.length);
    boolean more = true;
    for (int m = 0; m < steps && more; m++) {
      Cancellation.check();
      operator.multiply(vectors[m % 3], vectors[(m + 1) % 3]);
      more =
          DoubleBasis.advance(matrix, vectors[(m + 2) % 3], vectors[m % 3], vectors[(m + 1) % 3]);
    }
    double low = 0;
    double high = matrix.radius;
    for (int halving = 0; halving < 36; halving++) {
      double middle = (low + high) / 2;
      if (encloses(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  /** Whether {@code bound - T} and {@code bound + T} are both positive definite. */
  private boolean encloses(double bound) {
    double above = 1;
    double below = 1;
    for (int j = 0; j < matrix.order && above > 0 && below > 0; j++) {
      double coupling = j == 0 ? 0 : matrix.offDiagonal[j - 1] * matrix.offDiagonal[j - 1];
      above = bound - matrix.diagonal[j] - coupling / above;
      below = bound + matrix.diagonal[j] - coupling / below;
    }
    return above > 0 && below > 0;
  }
}
