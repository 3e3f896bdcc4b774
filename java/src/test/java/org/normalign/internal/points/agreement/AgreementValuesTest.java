package org.normalign.internal.points.agreement;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.solver.Settings;
import org.normalign.internal.resampling.Design;
import org.normalign.internal.resampling.Resampler;

class AgreementValuesTest {
  /** On a line, the least norm between standard sets is the root of 2 - 2 |r|. */
  @Test
  void everyShuffleOfALineGivesItsCorrelation() {
    Settings settings = Settings.of(Criteria.FROBENIUS, Double.NaN, new Freedom(true, true, true));
    double[] values =
        new Agreement(new double[][] {{1, 2, 3}}, new double[][] {{10, 20, 30}}, settings)
            .run(new Resampler(Design.within(new int[3]), 0, 1, 2));
    assertArrayEquals(new double[] {0, 1, 1, 1, 1, 0}, values, 1e-7);
  }
}
