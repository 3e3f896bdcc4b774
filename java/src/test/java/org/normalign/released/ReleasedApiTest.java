package org.normalign.released;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.normalign.Fit;
import org.normalign.Norm;
import org.normalign.Procrustes;

/** A program against release 0.1.0, from outside its package. Do not change it. */
class ReleasedApiTest {
  private static final double[][] X = {{1, 0}, {0, 2}, {-3, 0}, {0, -1}, {2, 2}};
  private static final double[][] Y = {{0, 1}, {-2, 0}, {0, -3}, {1, 0}, {-2, 6}};

  @Test
  void everyNormGivesItsValue() {
    List<Norm> norms =
        List.of(
            Norm.FROBENIUS,
            Norm.SPECTRAL,
            Norm.ROBUST,
            Norm.HUBER.withCutoff(1),
            Norm.TUKEY.withCutoff(1),
            Norm.TRUNCATED.withCutoff(1),
            Norm.of(e -> Arrays.stream(e).mapToDouble(r -> Math.hypot(r[0], r[1])).sum()));
    double[] values =
        norms.stream().mapToDouble(norm -> Procrustes.of(norm).fit(X, Y).value()).toArray();
    assertArrayEquals(
        new double[] {3.737480117, 3.627094888, 4, 2.603939488, 0.577350269, 1, 4}, values, 1e-7);
  }

  @Test
  void everyOptionAndResultIsThere() {
    Fit fit =
        Procrustes.of(Norm.TRUNCATED.withCutoff(0.5))
            .withReflection(false)
            .withScale(true)
            .withTranslation(true)
            .withGlobalSearch(true)
            .withCertificate(false)
            .fit(X, Y, new double[] {2, 2, 2, 2, 1});
    assertArrayEquals(new double[] {0, -1}, fit.rotation()[0], 1e-9);
    assertArrayEquals(new double[2], fit.translation(), 1e-9);
    assertArrayEquals(X[1], fit.transform(Y)[1], 1e-9);
    assertEquals(1, fit.scale(), 1e-9);
    assertEquals(0.5, fit.cutoff().orElseThrow());
    assertTrue(fit.converged() && !fit.reason().isEmpty() && fit.lowerBound().isEmpty());
    Fit proven = Procrustes.of(Norm.ROBUST).withCertificate(true).fit(X, Y);
    assertEquals(4, proven.lowerBound().orElseThrow(), 4e-4);
  }
}
