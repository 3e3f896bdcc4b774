package org.normalign.internal.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EigenvaluesTest {
  /** A reflection hides a known spectrum, with repeats, zeros and a wide range among them. */
  @Test
  void aKnownSpectrumIsFound() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      int order = 2 + random.nextInt(40);
      double size = Math.pow(10, random.nextInt(-200, 200));
      double[] values = random.doubles(order, -1, 1).toArray();
      int kind = trial % 4;
      Arrays.setAll(
          values,
          k ->
              size
                  * (kind == 0
                      ? Math.rint(2 * values[k] + 0.6)
                      : Math.pow(values[k], kind * kind)));
      values[0] = size;
      double[] axis = random.doubles(order, -1, 1).toArray();
      Vectors.scale(trial % 7 == 0 ? 0 : Math.sqrt(2) / Vectors.norm(axis), axis);
      double[] mirror = Squares.identity(order);
      Arrays.setAll(mirror, k -> mirror[k] - axis[k / order] * axis[k % order]);
      double[] left = new double[mirror.length];
      Arrays.setAll(left, k -> mirror[k] * values[k % order]);
      double[] found = Eigenvalues.of(Squares.product(left, mirror, order), order).orElseThrow();
      Arrays.sort(values);
      Arrays.sort(found);
      assertArrayEquals(values, found, 1e-13 * size);
    }
  }

  @Test
  void aZeroMatrixFallsBackOnSweeps() {
    assertArrayEquals(new double[6], SymmetricEigen.values(new double[36], 6));
  }
}
