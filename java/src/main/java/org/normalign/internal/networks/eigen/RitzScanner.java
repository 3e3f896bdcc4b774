package org.normalign.internal.networks.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.normalign.internal.linalg.Vectors;

/**
 * Lists the Ritz pairs of a Lanczos run without reorthogonalisation, inwards from one end of the
 * spectrum. It passes over the copies and spurious values that rounding creates (Cullum and
 * Willoughby), and remembers converged pairs between scans.
 */
final class RitzScanner {
  /** A Ritz value, its residual, and its vector's coefficients in the Lanczos basis. */
  record Ritz(double value, double residual, double[] coefficients) {}

  private final Tridiagonal matrix;

  /** 1 for the top end, -1 for the bottom: the scanner works on the top of {@code sign * T}. */
  private final double sign;

  /** Eigenvalues of T this close, relative to its radius, are copies of one. */
  private final double same;

  /** Rounding alone can give a Ritz vector this much of the start vector, squared. */
  private final double spuriousWeight;

  private final List<Ritz> converged = new ArrayList<>();
  private final double[] shifts = new double[4];
  private final int[] counts = new int[4];
  private final double[] ratios;
  private int passed;
  private double ceiling;

  RitzScanner(Tridiagonal matrix, double sign, double epsilon) {
    same = Math.max(1e-8, 8 * epsilon);
    spuriousWeight = 1e6 * epsilon * epsilon;
    this.matrix = matrix;
    this.sign = sign;
    ratios = new double[matrix.diagonal.length];
  }

  /** Forgets the last run. */
  void clear() {
    converged.clear();
  }

  /** Goes back to the end of the spectrum. */
  void rewind() {
    passed = 0;
    ceiling = matrix.radius;
  }

  /** The next pair, or null if there is none on this side of zero. */
  Ritz next(double tolerance) {
    while (passed < matrix.order && ceiling > 0) {
      Ritz known = nextIfConverged();
      if (known != null) {
        return known;
      }
      double value = locate();
      Ritz ritz = value > 0 ? pairAt(value, tolerance) : null;
      if (ritz != null) {
        passCopies(value);
        if (ritz.residual <= tolerance * value) {
          converged.add(ritz);
        }
        return ritz;
      }
    }
    return null;
  }

  private Ritz nextIfConverged() {
    Ritz outermost = null;
    for (Ritz ritz : converged) {
      double value = sign * ritz.value;
      if (value < ceiling && (outermost == null || value > sign * outermost.value)) {
        outermost = ritz;
      }
    }
    if (outermost == null) {
      return null;
    }
    Arrays.fill(shifts, sign * outermost.value - same * matrix.radius);
    shifts[0] += 2 * same * matrix.radius;
    countAbove();
    if (counts[0] > passed) {
      return null;
    }
    passed = counts[1];
    ceiling = shifts[1];
    return outermost;
  }

  /** Finds the next eigenvalue and moves past it: multisection, then Newton once it is alone. */
  private double locate() {
    double low = 0;
    double high = ceiling;
    int countLow = -1;
    double value = Double.NaN;
    while (high - low > 1e-14 * matrix.radius && Double.isNaN(value)) {
      for (int k = 0; k < 4; k++) {
        shifts[k] = high - (k + 1) * (high - low) / 5;
      }
      countAbove();
      for (int k = 0; k < 4; k++) {
        if (counts[k] > passed) {
          low = shifts[k];
          countLow = counts[k];
          break;
        }
        high = shifts[k];
      }
      if (countLow == passed + 1 && high - low < 6e-3 * matrix.radius) {
        value = newton(low, high);
      }
    }
    if (Double.isNaN(value)) {
      value = low;
    }
    passed = countLow < 0 ? matrix.order : countLow;
    ceiling = low;
    return value;
  }

  private boolean nearsConverged(double value, double distance) {
    return converged.stream().anyMatch(ritz -> Math.abs(sign * ritz.value - value) < distance);
  }

  private void passCopies(double value) {
    double below = value - same * matrix.radius;
    if (below < ceiling) {
      ceiling = below;
      Arrays.fill(shifts, below);
      countAbove();
      passed = Math.max(passed, counts[0]);
    }
  }

  /** Sturm counts at four shifts at once, which hides the latency of the divisions. */
  private void countAbove() {
    double x0 = shifts[0];
    double x1 = shifts[1];
    double x2 = shifts[2];
    double x3 = shifts[3];
    double u0 = Double.POSITIVE_INFINITY;
    double u1 = u0;
    double u2 = u0;
    double u3 = u0;
    long packed = 0;
    for (int j = matrix.order - 1; j >= 0; j--) {
      double a = sign * matrix.diagonal[j];
      double b = matrix.offDiagonal[j] * matrix.offDiagonal[j];
      u0 = x0 - a - b / u0;
      u1 = x1 - a - b / u1;
      u2 = x2 - a - b / u2;
      u3 = x3 - a - b / u3;
      packed += signBit(u0) | signBit(u1) << 16 | signBit(u2) << 32 | signBit(u3) << 48;
    }
    for (int k = 0; k < 4; k++) {
      counts[k] = (int) (packed >>> (16 * k)) & 0xffff;
    }
  }

  private static long signBit(double x) {
    return Double.doubleToRawLongBits(x) >>> 63;
  }

  /** Newton's method on the determinant; NaN if it leaves the bracket or is slow. */
  private double newton(double low, double high) {
    double x = (low + high) / 2;
    for (int iteration = 0; iteration < 7; iteration++) {
      double step = newtonStep(x);
      x -= step;
      if (!(x >= low && x <= high)) {
        break;
      }
      if (Math.abs(step) < 1e-9 * matrix.radius) {
        return x;
      }
    }
    return Double.NaN;
  }

  /**
   * The determinant of {@code x - sign * T} over its derivative, by a recurrence with no division
   * to wait for. Scaling by x keeps it in range; where it does not, the NaN ends Newton's method.
   */
  private double newtonStep(double x) {
    double unit = 1 / x;
    double value = 1;
    double slope = 0;
    double lastValue = 0;
    double lastSlope = 0;
    for (int j = matrix.order - 1; j >= 0; j--) {
      double a = 1 - sign * unit * matrix.diagonal[j];
      double b = unit * matrix.offDiagonal[j];
      double nextValue = a * value - b * b * lastValue;
      double nextSlope = a * slope + (value - b * b * lastSlope);
      lastValue = value;
      lastSlope = slope;
      value = nextValue;
      slope = nextSlope;
    }
    return Math.abs(slope) > 1e-280 && Math.abs(slope) < 1e280 ? x * value / slope : Double.NaN;
  }

  /**
   * Solves against the first unit vector, which picks the right mixture where a value has copies.
   * Null for a spurious value, which owes little to the start vector and is on its way to becoming
   * a copy.
   */
  private Ritz pairAt(double value, double tolerance) {
    int m = matrix.order;
    double firstPivot = Double.POSITIVE_INFINITY;
    for (int j = m - 1; j >= 0; j--) {
      double ratio = matrix.offDiagonal[j] / firstPivot;
      ratios[j] = sign * ratio;
      firstPivot = value - sign * matrix.diagonal[j] - matrix.offDiagonal[j] * ratio;
    }
    double[] coefficients = new double[m];
    coefficients[0] = 1;
    for (int j = 1; j < m; j++) {
      coefficients[j] = ratios[j - 1] * coefficients[j - 1];
    }
    double squared = Vectors.dot(coefficients, coefficients);
    if (!(squared < 1e20 && Math.abs(firstPivot) < 1e-10 * matrix.radius * squared)) {
      return null;
    }
    double leak = matrix.offDiagonal[m - 1] * coefficients[m - 1];
    double residual = Math.sqrt((firstPivot * firstPivot + leak * leak) / squared);
    if (squared * spuriousWeight > 1
        && (residual > 1e-2 * value || nearsConverged(value, residual))) {
      return null;
    }
    // A pair that converged early needs only the first few basis vectors.
    double negligible = 0.005 * tolerance * value * Math.sqrt(squared) / matrix.radius;
    while (Math.abs(coefficients[m - 1]) < negligible) {
      m--;
    }
    return new Ritz(sign * value, residual, Arrays.copyOf(coefficients, m));
  }
}
