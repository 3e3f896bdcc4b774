package org.normalign.internal.points.generalized;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.solver.Settings;

class PartsTest {
  /** The step minimises the cost, times its length, plus half the squared distance moved. */
  @Test
  void noNudgeImprovesOnAProximalStep() {
    Random random = new Random(1);
    for (Criterion criterion : List.of(Criteria.ROBUST, Criteria.HUBER, Criteria.SPECTRAL)) {
      double[][] wanted = Rows.split(random.doubles(18, -2, 2).toArray(), 3);
      Function<double[][], Double> objective =
          z -> {
            double[] moved = Rows.flatten(z);
            Vectors.addScaled(-1, Rows.flatten(wanted), moved);
            return (criterion.isSquared() ? 0.35 : 0.7) * criterion.cost(z, new double[0], 1)
                + Vectors.dot(moved, moved) / 2;
          };
      double[][] step = criterion.shrink(wanted, new double[0], 1, 1, 0.7);
      for (int trial = 0; trial < 500; trial++) {
        double[] nudged = random.doubles(18, -1e-3, 1e-3).toArray();
        Vectors.addScaled(1, Rows.flatten(step), nudged);
        assertTrue(
            objective.apply(Rows.split(nudged, 3)) > objective.apply(step), criterion.name());
      }
    }
  }

  /** On a line only signs can change, so the consensus is a mean or a median. */
  @Test
  void onALineTheConsensusIsKnown() {
    List<double[][]> sets =
        List.of(new double[][] {{1, 5}}, new double[][] {{-2, -6}}, new double[][] {{6, 10}});
    Function<Criterion, double[]> consensus =
        criterion ->
            GeneralizedProcrustes.align(
                    sets,
                    new double[0],
                    Settings.of(criterion, Double.NaN, Freedom.ORTHOGONAL),
                    Double.NaN)
                .consensus()[0];
    assertArrayEquals(new double[] {3, 7}, consensus.apply(Criteria.FROBENIUS), 1e-9);
    assertArrayEquals(new double[] {2, 6}, consensus.apply(Criteria.ROBUST), 1e-6);
  }

  @Test
  void pointsOnALineLeaveAMirrorImageOpen() {
    double[][] x = {{0, 1, 2, 0}, {0, 1, 2, 5}};
    int[] line = {0, 1, 2};
    assertFalse(Overlap.span(x, line, new Freedom(true, false, true)).fixes());
    assertTrue(Overlap.span(x, line, new Freedom(false, false, true)).fixes());
    assertTrue(Overlap.span(x, new int[] {0, 1, 3}, new Freedom(true, false, true)).fixes());
  }
}
