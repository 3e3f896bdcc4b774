package org.normalign.internal.networks.comparison;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.resampling.Design;
import org.normalign.internal.resampling.Resampler;

class PairComparisonTest {
  @Test
  void everySwapGivesTheComponentsOfAPlainLoop() {
    int[] from = {0, 0, 1, 2};
    int[] to = {1, 2, 2, 3};
    double[] values = {1, -2, 0.5, 3};
    double[] basis = {0.5, -0.5, 0.5, 0.5};
    Links links = new Links(4, 4, from, to, values, new int[] {0, 1, 2, 3});
    double[][] found =
        new PairComparison(links, new double[][] {values}, new double[][] {basis}, new double[] {2})
            .run(new Resampler(Design.signFlips(4), 0, 1, 2))
            .components();
    assertEquals(16, found.length);
    for (int tosses = 0; tosses < 16; tosses++) {
      double[][] difference = new double[4][4];
      for (int k = 0; k < 4; k++) {
        difference[from[k]][to[k]] = (1 - 2 * (tosses >> k & 1)) * values[k];
        difference[to[k]][from[k]] = difference[from[k]][to[k]];
      }
      double[] degrees = Arrays.stream(difference).mapToDouble(Vectors::sum).toArray();
      double[] image =
          Arrays.stream(difference).mapToDouble(row -> Vectors.dot(row, basis)).toArray();
      double[] expected = {
        Math.pow(Vectors.sum(degrees) / 2, 2),
        Vectors.dot(degrees, degrees),
        Math.pow(Vectors.dot(image, basis), 2),
        2 * Vectors.dot(image, image)
      };
      assertArrayEquals(expected, Arrays.copyOf(found[tosses], 4), 1e-12);
    }
  }
}
