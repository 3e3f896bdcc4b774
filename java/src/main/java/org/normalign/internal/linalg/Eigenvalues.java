package org.normalign.internal.linalg;

import java.util.Optional;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The eigenvalues alone of a symmetric matrix. After the library's reduction to a tridiagonal it
 * uses Pal, Walker and Kahan's QL steps, which take no square roots and so about half the time.
 */
final class Eigenvalues {
  private static final int STEPS_FOR_EACH = 30;

  private Eigenvalues() {}

  /** In no order, or empty if the steps do not settle. */
  static Optional<double[]> of(double[] matrix, int order) {
    double size = Vectors.maxAbs(matrix);
    double[] scaled = matrix.clone();
    Vectors.scale(1 / size, scaled);
    var reduction = DecompositionFactory_DDRM.tridiagonal(order);
    if (!Double.isFinite(size + 1 / size) || !reduction.decompose(Squares.wrap(scaled, order))) {
      return Optional.empty();
    }
    double[] diagonal = new double[order];
    double[] squares = new double[order];
    reduction.getDiagonal(diagonal, squares);
    double negligible =
        Math.pow(Math.ulp(1.0) * Math.max(Vectors.maxAbs(diagonal), Vectors.maxAbs(squares)), 2);
    Vectors.multiply(squares, squares, squares);
    int first = 0;
    for (int step = 0; first < order - 1 && step < STEPS_FOR_EACH * order; step++) {
      int last = first;
      while (last < order - 1 && !(squares[last] <= negligible)) {
        last++;
      }
      if (last == first) {
        first++;
      } else {
        shiftedStep(diagonal, squares, first, last);
      }
    }
    Vectors.scale(size, diagonal);
    return first < order - 1 ? Optional.empty() : Optional.of(diagonal);
  }

  /** One step with Wilkinson's shift on a block. {@code squares} are the off-diagonal's. */
  private static void shiftedStep(double[] diagonal, double[] squares, int first, int last) {
    double half = (diagonal[first + 1] - diagonal[first]) / 2;
    double root = Math.copySign(Math.sqrt(half * half + squares[first]), half);
    double shift = diagonal[first] - squares[first] / (half + root);
    double cosSquared = 1;
    double sinSquared = 0;
    double pivot = diagonal[last] - shift;
    double pivotSquared = pivot * pivot;
    for (int i = last - 1; i >= first; i--) {
      double coupling = squares[i];
      double length = pivotSquared + coupling;
      squares[i + 1] = sinSquared * length;
      double ifFlat = cosSquared * coupling;
      double overCos = length / pivotSquared;
      cosSquared = pivotSquared / length;
      sinSquared = coupling / length;
      double next = cosSquared * (diagonal[i] - shift) - sinSquared * pivot;
      diagonal[i + 1] = pivot + diagonal[i] - next;
      pivot = next;
      pivotSquared = cosSquared > 1e-290 ? pivot * pivot * overCos : ifFlat;
    }
    squares[first] = sinSquared * pivotSquared;
    diagonal[first] = shift + pivot;
  }
}
