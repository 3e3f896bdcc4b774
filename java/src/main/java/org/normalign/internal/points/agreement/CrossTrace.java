package org.normalign.internal.points.agreement;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.resampling.Rearrangement;

/**
 * The most that the trace of {@code a (W b)'} can be over orthogonal W, for ever new orders of b's
 * points. That is a sum of singular values, and needs no vectors. One a thread.
 */
final class CrossTrace {
  private static final int LEAST_FOR_PRODUCTS = 12;

  private final double[][] a;
  private final double[][] b;
  private final double[][] byPoint;
  private final double[][] fixed;
  private final double[][] shuffled;
  private final double[][] cross;
  private final boolean signed;

  CrossTrace(double[][] a, double[][] b, boolean reflects) {
    this.a = used(a);
    this.b = used(b);
    // An unused dimension lets a rotation do what a reflection would.
    signed = !reflects && this.a.length == a.length && this.b.length == b.length;
    fixed = Rows.transpose(this.a);
    byPoint = Rows.transpose(this.b);
    shuffled = new double[byPoint.length][];
    cross = new double[this.a.length][this.b.length];
  }

  private static double[][] used(double[][] x) {
    double least = 1e-14 * Rows.maxAbs(x);
    return Arrays.stream(x).filter(row -> Vectors.maxAbs(row) > least).toArray(double[][]::new);
  }

  double of(Rearrangement shuffle) {
    Arrays.setAll(shuffled, k -> byPoint[shuffle.source(k)]);
    if (Math.min(a.length, b.length) >= LEAST_FOR_PRODUCTS) {
      Rows.transposeTimes(fixed, 0, a.length, shuffled, cross);
    } else {
      double[] row = new double[shuffled.length];
      for (int j = 0; j < b.length; j++) {
        shuffle.apply(b[j], row);
        for (int i = 0; i < a.length; i++) {
          cross[i][j] = Vectors.dot(a[i], row);
        }
      }
    }
    double[][] wide = a.length <= b.length ? cross : Rows.transpose(cross);
    double[] squares = SymmetricEigen.values(Rows.gram(wide), wide.length);
    double largest = Vectors.maxAbs(squares);
    double sum = 0;
    double least = Double.POSITIVE_INFINITY;
    for (double square : squares) {
      double value = square > 1e-15 * largest ? Math.sqrt(square) : 0;
      sum += value;
      least = Math.min(least, value);
    }
    if (!signed || least == 0) {
      return sum;
    }
    double[] flat = Rows.flatten(cross);
    Vectors.scale(a.length / sum, flat);
    return Squares.reflects(flat, a.length) ? sum - 2 * least : sum;
  }
}
