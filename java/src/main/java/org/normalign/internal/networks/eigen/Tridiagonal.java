package org.normalign.internal.networks.eigen;

/** The matrix T that the Lanczos recurrence builds. */
final class Tridiagonal {
  final double[] diagonal;

  /** Entry j joins rows j and j + 1; the last one leads out of T. */
  final double[] offDiagonal;

  int order;

  /** A bound on every eigenvalue's magnitude. */
  double radius;

  Tridiagonal(int capacity) {
    diagonal = new double[capacity];
    offDiagonal = new double[capacity];
  }

  void clear() {
    order = 0;
    radius = 0;
  }

  double lastCoupling() {
    return order == 0 ? 0 : offDiagonal[order - 1];
  }

  void append(double alpha, double beta) {
    radius = Math.max(radius, Math.abs(alpha) + lastCoupling() + beta);
    diagonal[order] = alpha;
    offDiagonal[order++] = beta;
  }
}
