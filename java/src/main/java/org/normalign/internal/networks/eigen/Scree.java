package org.normalign.internal.networks.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Streams;

/** Leading eigenvalues of a huge operator: exact above a noise edge, and rough inside the noise. */
public final class Scree {
  /** Enough for a norm to about 0.1%. */
  private static final int FEW_STEPS = 70;

  /** Enough for the twentieth value of a continuous spectrum to about 1%. */
  private static final int STEPS_A_VALUE = 12;

  private Scree() {}

  /** At most {@code count} values, by falling magnitude. */
  public static double[] of(SymmetricOperator operator, int count, double edge, double bytes) {
    List<Eigenpair> found = List.of();
    int thorough = Math.min(1500, FEW_STEPS + STEPS_A_VALUE * (count - 1));
    int steps = FEW_STEPS;
    while (true) {
      int left = count - found.size();
      double[] rough = left > 0 ? roughValues(operator, found, left, steps) : new double[0];
      int clear = (int) Arrays.stream(rough).filter(value -> Math.abs(value) > edge).count();
      if (clear > 0) {
        found =
            new Eigensolver(operator.size(), found.size() + clear, 1e-4, bytes)
                .solve(operator, false)
                .pairs();
      } else if (steps == thorough || left == 0) {
        return DoubleStream.concat(
                found.stream().mapToDouble(Eigenpair::value), Arrays.stream(rough))
            .toArray();
      }
      steps = thorough;
    }
  }

  /** The distinct Ritz values of a run outside the pairs found, which keeps no basis. */
  private static double[] roughValues(
      SymmetricOperator operator, List<Eigenpair> found, int count, int steps) {
    int n = operator.size();
    double[][] vectors = {
      Eigenpair.randomOutside(found, n, Streams.fixed(1 + found.size())),
      new double[n],
      new double[n]
    };
    Tridiagonal matrix = new Tridiagonal(steps);
    boolean more = true;
    for (int m = 0; m < steps && more; m++) {
      Cancellation.check();
      operator.multiply(vectors[m % 3], vectors[(m + 1) % 3]);
      Eigenpair.deflate(found, vectors[(m + 1) % 3]);
      more =
          DoubleBasis.advance(matrix, vectors[(m + 2) % 3], vectors[m % 3], vectors[(m + 1) % 3]);
    }
    List<Double> values = new ArrayList<>();
    for (int sign = 1; sign >= -1; sign -= 2) {
      RitzScanner scanner = new RitzScanner(matrix, sign, Math.ulp(1.0));
      scanner.rewind();
      Stream.generate(() -> scanner.next(1e-4))
          .limit(count)
          .takeWhile(Objects::nonNull)
          .forEach(ritz -> values.add(ritz.value()));
    }
    return values.stream()
        .sorted(Comparator.comparingDouble(value -> -Math.abs(value)))
        .limit(count)
        .mapToDouble(Double::doubleValue)
        .toArray();
  }
}
