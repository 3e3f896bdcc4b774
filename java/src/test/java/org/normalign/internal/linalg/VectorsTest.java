package org.normalign.internal.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class VectorsTest {
  @Test
  void medianIsTheLibrarysAndLeavesItsInput() {
    Random random = new Random(1);
    for (int length = 1; length <= 70; length++) {
      double[] x = random.ints(length, -20, 20).asDoubleStream().toArray();
      double[] before = x.clone();
      assertEquals(StatUtils.percentile(x, 50), Vectors.median(x));
      assertArrayEquals(before, x);
    }
  }
}
