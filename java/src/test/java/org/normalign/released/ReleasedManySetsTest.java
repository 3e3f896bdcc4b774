package org.normalign.released;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.normalign.Fit;
import org.normalign.GeneralizedFit;
import org.normalign.Norm;
import org.normalign.Procrustes;

/** A program against release 0.2.0, from outside its package. Do not change it. */
class ReleasedManySetsTest {
  private static final double[][] X = {{1, 0}, {0, 2}, {-3, 0}, {0, -1}, {2, 2}};
  private static final double[][] TURNED = {{0, 1}, {-2, 0}, {0, -3}, {1, 0}, {-2, 2}};
  private static final double[][] SPOILT = {{0, 1}, {-2, 0}, {0, -3}, {1, 0}, {-2, 6}};

  @Test
  void manySetsGiveTheirConsensus() {
    GeneralizedFit fit = Procrustes.of(Norm.ROBUST).fitAll(List.of(X, TURNED, SPOILT));
    assertEquals(4, fit.value(), 1e-7);
    assertArrayEquals(X[4], fit.consensus()[4], 1e-7);
    assertArrayEquals(X[1], fit.transform(2, SPOILT)[1], 1e-7);
    assertArrayEquals(X[2], fit.align(TURNED)[2], 1e-7);
    assertTrue(fit.converged() && !fit.reason().isEmpty() && fit.cutoff().isEmpty());
    assertEquals(
        3.737480117 / Math.sqrt(2),
        Procrustes.of(Norm.FROBENIUS).fitAll(List.of(X, SPOILT)).value(),
        1e-7);
  }

  @Test
  void certificatesHaveBudgetGapAndMethod() {
    Fit fit = Procrustes.of(Norm.ROBUST).withCertificate(true).withBudget(2).fit(X, SPOILT);
    assertTrue(fit.gap().orElseThrow() <= 1e-4 && fit.boundMethod().isPresent());
  }
}
