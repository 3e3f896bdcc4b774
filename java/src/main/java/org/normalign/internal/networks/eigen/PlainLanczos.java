package org.normalign.internal.networks.eigen;

import java.util.ArrayList;
import java.util.List;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.networks.eigen.RitzScanner.Ritz;
import org.normalign.internal.runtime.Cancellation;

/**
 * Lanczos with no reorthogonalisation and no restart: the fast route to a few leading eigenpairs.
 * It verifies what it finds and otherwise gives up. It sees a repeated eigenvalue only once.
 */
final class PlainLanczos {
  /** An unwanted Ritz value must lie this many residuals inside the last wanted one. */
  private static final double GUARD = 4;

  private final KrylovBasis basis;
  private final double[] scratch;
  private final Tridiagonal matrix;
  private final RitzScanner top;
  private final RitzScanner bottom;
  private final List<Ritz> wanted = new ArrayList<>();

  PlainLanczos(int n, KrylovBasis basis) {
    this.basis = basis;
    scratch = new double[n];
    matrix = new Tridiagonal(basis.capacity());
    top = new RitzScanner(matrix, 1, basis.epsilon());
    bottom = new RitzScanner(matrix, -1, basis.epsilon());
  }

  /** The pairs of largest magnitude, or an empty list on failure. */
  List<Eigenpair> find(SymmetricOperator operator, int count, double tolerance) {
    matrix.clear();
    top.clear();
    bottom.clear();
    // About when a graph's top pair has converged but has no copy yet.
    double degree = (double) operator.entries() / scratch.length;
    int nextCheck = Math.max(2 * count, (int) (52 / Math.log(Math.max(5, degree))));
    double least = Double.POSITIVE_INFINITY;
    while (matrix.order < basis.capacity() && basis.extend(operator, matrix)) {
      Cancellation.check();
      int m = matrix.order;
      if (m >= nextCheck) {
        // Slightly tighter than asked, so that rounding does not fail the verification.
        double shortfall = shortfall(count, 0.97 * tolerance);
        if (shortfall <= 1) {
          return verified(operator, tolerance);
        }
        boolean checksAreCheap = operator.entries() > 2000L * m;
        // A copy passing by makes a pair look worse than it is.
        least = Math.min(least, shortfall);
        nextCheck = m + (checksAreCheap ? 1 : stepsToGo(m, least, tolerance));
      }
    }
    return List.of();
  }

  /** The longer a run has taken, the more steps each digit needs. */
  private static int stepsToGo(int m, double shortfall, double tolerance) {
    if (shortfall * tolerance > 1e-2) {
      return Math.min(m * 3 / 5, 18);
    }
    return 1 + (int) (Math.log10(2 * shortfall) * m / 11);
  }

  /** The factor by which the worst residual has yet to shrink. Fills {@link #wanted}. */
  private double shortfall(int count, double tolerance) {
    wanted.clear();
    top.rewind();
    bottom.rewind();
    Ritz high = top.next(tolerance);
    Ritz low = bottom.next(tolerance);
    double worst = 0;
    while (true) {
      if (high == null && low == null) {
        return Double.POSITIVE_INFINITY;
      }
      boolean takeHigh = low == null || (high != null && high.value() >= -low.value());
      Ritz taken = takeHigh ? high : low;
      wanted.add(taken);
      double cut = Math.abs(taken.value());
      worst = Math.max(worst, taken.residual() / (tolerance * cut));
      if (wanted.size() == count || worst * tolerance > 1e-2) {
        Ritz rival = takeHigh ? low : high;
        if (rival == null) {
          return worst;
        }
        double margin = (cut - Math.abs(rival.value())) / GUARD;
        return Math.max(worst, rival.residual() / Math.max(margin, tolerance * cut));
      }
      if (takeHigh) {
        high = top.next(tolerance);
      } else {
        low = bottom.next(tolerance);
      }
    }
  }

  private List<Eigenpair> verified(SymmetricOperator operator, double tolerance) {
    List<Eigenpair> pairs = new ArrayList<>();
    for (Ritz ritz : wanted) {
      double[] vector = basis.combine(ritz.coefficients());
      Vectors.scale(1 / Vectors.norm(vector), vector);
      operator.multiply(vector, scratch);
      Vectors.addScaled(-ritz.value(), vector, scratch);
      if (!(Vectors.norm(scratch) <= tolerance * Math.abs(ritz.value()))) {
        return List.of();
      }
      for (Eigenpair earlier : pairs) {
        if (Math.abs(Vectors.dot(earlier.vector(), vector)) > 100 * tolerance) {
          return List.of();
        }
      }
      pairs.add(new Eigenpair(ritz.value(), vector));
    }
    return pairs;
  }
}
