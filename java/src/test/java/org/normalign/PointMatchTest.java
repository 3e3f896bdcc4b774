package org.normalign;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class PointMatchTest {
  @Test
  void aTurnedAndReversedCopyIsMatched() {
    Random random = new Random(1);
    RealMatrix x = Clouds.normal(50, 4, random);
    double[][] turned = x.multiply(Clouds.orthogonal(4, random)).getData();
    double[][] y = new double[50][];
    Arrays.setAll(y, k -> turned[49 - k]);
    PointMatch match = Procrustes.of(Norm.ROBUST).withThreads(2).match(x.getData(), y);
    assertEquals(50, Arrays.stream(match.pairs()).filter(pair -> pair[0] + pair[1] == 49).count());
    assertArrayEquals(x.getRow(49), match.fit().transform(y)[0], 1e-9);
    assertTrue(match.ambiguity().isEmpty());
    assertThrows(
        IllegalArgumentException.class,
        () -> Procrustes.of(Norm.ROBUST).match(y, y, new int[] {0, 50}));
  }
}
