package org.normalign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.normalign.Clouds.normal;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class GeneralizedFitTest {
  private static RealMatrix matrix(double[][] points) {
    return MatrixUtils.createRealMatrix(points);
  }

  private static double total(Norm norm, List<RealMatrix> aligned, RealMatrix consensus) {
    double power = norm == Norm.ROBUST ? 1 : 2;
    return Math.pow(
        aligned.stream()
            .mapToDouble(set -> Math.pow(Clouds.cost(norm, consensus.subtract(set)), power))
            .sum(),
        1 / power);
  }

  @Property(tries = 12, seed = "1")
  void neitherAPoseNorTheConsensusCanBeBettered(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int d) {
    Random random = new Random(seed);
    RealMatrix shape = normal(12, d, random);
    List<double[][]> sets =
        IntStream.range(0, 7)
            .mapToObj(
                k ->
                    shape
                        .add(normal(12, d, random).scalarMultiply(0.3))
                        .multiply(Clouds.orthogonal(d, random))
                        .scalarAdd(k)
                        .getData())
            .toList();
    for (Norm norm :
        List.of(Norm.FROBENIUS, Norm.SPECTRAL, Norm.ROBUST, Norm.HUBER.withCutoff(0.5))) {
      Procrustes method = Procrustes.of(norm).withTranslation(true);
      GeneralizedFit fit = method.fitAll(sets);
      RealMatrix consensus = matrix(fit.consensus());
      List<RealMatrix> aligned =
          IntStream.range(0, 7).mapToObj(k -> matrix(fit.transform(k, sets.get(k)))).toList();
      assertTrue(fit.converged());
      assertEquals(total(norm, aligned, consensus), fit.value(), 1e-9);
      List<RealMatrix> refitted = sets.stream().map(set -> matrix(fit.align(set))).toList();
      assertEquals(fit.value(), total(norm, refitted, consensus), 1e-5 * fit.value());
      for (int k = 0; k < 20; k++) {
        RealMatrix nudged = consensus.add(normal(12, d, random).scalarMultiply(1e-3));
        assertTrue(total(norm, aligned, nudged) >= fit.value() * (1 - 1e-6));
      }
    }
  }

  @Test
  void badInputIsRefusedByName() {
    Procrustes method = Procrustes.of(Norm.ROBUST);
    double gap = Double.NaN;
    double[][] good = {{1, 2}, {3, 4}, {0, 7}};
    double[][] sparse = {{1, 2}, {gap, 4}, {gap, gap}};
    Map<String, List<double[][]>> cases =
        Map.of(
            "not 1", List.<double[][]>of(good),
            "sets[1] has 1 points", List.of(good, new double[][] {{1, 2}}),
            "sets[1][2]", List.of(good, new double[][] {{1, 2}, {3, 4}, {0, 1 / 0.0}}),
            "no set has point 1", List.of(sparse, sparse),
            "the sets [2]", List.of(good, good, sparse));
    cases.forEach(
        (words, sets) ->
            assertTrue(
                assertThrows(IllegalArgumentException.class, () -> method.fitAll(sets))
                    .getMessage()
                    .contains(words),
                words));
  }
}
