package org.normalign.internal.points.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Stop;
import org.normalign.internal.points.problem.Problem;

/** Tells real inliers from the few points that any search can bring together. */
public final class Verdict {
  private Verdict() {}

  /** The descent's own reason for stopping, unless its pose is not to be trusted. */
  public static Stop of(Problem problem, Descent found, double cutoff) {
    int d = problem.dimension();
    Problem sample = problem.sample(Math.max(4000, 8 * d)).merged();
    int n = sample.points();
    double[][] residuals = sample.residuals(found.pose());
    double[][] moved = Rows.copy(sample.a());
    IntStream.range(0, d).forEach(i -> Vectors.addScaled(-1, residuals[i], moved[i]));
    int free = Math.max(1, d - 1) + (problem.freedom().translates() ? 1 : 0);
    double[] distances = Rows.columnNorms(residuals);
    double[] inliers = Arrays.stream(distances).filter(r -> r <= cutoff).sorted().toArray();
    if (n <= free + 1 && inliers.length == n) {
      return found.stop();
    }
    double[] apart = mismatched(moved, moved);
    double[] chance = mismatched(sample.a(), moved);
    if (problem.freedom().scales()
        && apart.length > 0
        && apart[apart.length * 9 / 10] < 0.1 * cutoff
        && Rows.maxAbs(sample.b()) > 0) {
      return Stop.COLLAPSED;
    }
    // Fewer points than fix a pose are all that a search can choose from.
    int chosen = Math.min(free, n / 2);
    for (int count = inliers.length; count > chosen; count = count * 3 / 4) {
      int at = Arrays.binarySearch(chance, Math.nextUp(inliers[count - 1]));
      double rate = ((at < 0 ? -at - 1 : at) + 0.2) / (chance.length + 1.0);
      double tail = Beta.regularizedBeta(rate, count - chosen, n - count + 1.0);
      // The number of motions that would gather as many points by luck.
      if (tail == 0 || CombinatoricsUtils.binomialCoefficientLog(n, chosen) + Math.log(tail) < 0) {
        return found.stop();
      }
    }
    return Stop.NO_INLIERS;
  }

  /** Sorted distances between points that are not partners. */
  private static double[] mismatched(double[][] a, double[][] b) {
    int n = a[0].length;
    int shifts = Math.min(n - 1, 1 + 200_000 / (n * a.length));
    double[] squares = new double[shifts * n];
    for (int s = 0; s < shifts; s++) {
      int shift = (int) ((s + 1L) * n / (shifts + 1));
      for (int i = 0; i < a.length; i++) {
        for (int k = 0; k < n; k++) {
          double difference = a[i][k] - b[i][k + shift < n ? k + shift : k + shift - n];
          squares[s * n + k] += difference * difference;
        }
      }
    }
    Arrays.setAll(squares, k -> Math.sqrt(squares[k]));
    Arrays.sort(squares);
    return squares;
  }
}
