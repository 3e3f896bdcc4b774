package org.normalign.internal.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.normalign.Clouds;

class ProductsTest {
  private static void assertClose(RealMatrix expected, double[] flat) {
    assertArrayEquals(Rows.flatten(expected.getData()), flat, 1e-10);
  }

  /** `make test-blas` runs this with each BLAS. */
  @Property(tries = 6, seed = "1")
  void everyImplementationAgreesWithCommonsMath(@ForAll long seed) {
    Random random = new Random(seed);
    int d = 1 + random.nextInt(140);
    int n = 1 + random.nextInt(1200);
    RealMatrix a = Clouds.normal(d, n, random);
    RealMatrix b = Clouds.normal(d, n, random);
    RealMatrix w = Clouds.normal(d, d, random);
    RealMatrix v = Clouds.normal(d, d, random);
    for (Products products : List.of(new JavaProducts(), Products.local())) {
      double[] out = new double[d * d];
      double[][] rows = a.getData();
      products.cross(rows, b.getData(), out);
      assertClose(a.multiply(b.transpose()), out);
      products.cross(rows, rows, out);
      assertClose(a.multiply(a.transpose()), out);
      double[][] part = new double[n - n / 2][d];
      products.transposeTimes(rows, n / 2, part.length, w.getData(), part);
      assertClose(
          a.getSubMatrix(0, d - 1, n / 2, n - 1).transpose().multiply(w), Rows.flatten(part));
      products.addTransformed(Rows.flatten(w.getData()), b.getData(), rows);
      assertClose(a.add(w.multiply(b)), Rows.flatten(rows));
      for (boolean transposed : new boolean[] {false, true}) {
        products.multiply(Rows.flatten(w.getData()), Rows.flatten(v.getData()), transposed, out, d);
        assertClose(w.multiply(transposed ? v.transpose() : v), out);
      }
    }
  }

  @Property(tries = 20, seed = "2")
  void polarFactorsAreTheDecompositions(@ForAll long seed, @ForAll boolean reflects) {
    Random random = new Random(seed);
    int d = 16 + random.nextInt(20);
    double[] values = new double[d];
    double decades = random.nextInt(5);
    Arrays.setAll(values, k -> Math.pow(10, -decades * k / d) * (k == d - 1 ? 0.5 : 1));
    RealMatrix left = Clouds.orthogonal(d, random);
    RealMatrix right = Clouds.orthogonal(d, random);
    double[] matrix =
        Rows.flatten(
            left.multiply(MatrixUtils.createRealDiagonalMatrix(values)).multiply(right).getData());
    assertClose(left.multiply(right), Polar.of(matrix, d));
    double[] expected = new Svd(matrix, d).orient(reflects).polar();
    assertArrayEquals(expected, Polar.within(matrix, d, reflects), 1e-9);
    assertArrayEquals(expected, Polar.roughlyWithin(matrix, d, reflects), 1e-9);
  }
}
