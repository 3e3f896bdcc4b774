package org.normalign.internal.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.normalign.Clouds;

class DecompositionTest {
  private static RealMatrix square(double[] flat, int d) {
    return MatrixUtils.createRealMatrix(Rows.split(flat, d));
  }

  @Property(tries = 100, seed = "1")
  void eigenpairsMatchCommonsMath(@ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int d) {
    RealMatrix half = Clouds.normal(d, d, new Random(seed));
    RealMatrix matrix = half.add(half.transpose());
    SymmetricEigen eigen = new SymmetricEigen(d).decompose(Rows.flatten(matrix.getData()));
    assertArrayEquals(
        Arrays.stream(new EigenDecomposition(matrix).getRealEigenvalues()).sorted().toArray(),
        Arrays.stream(eigen.values).sorted().toArray(),
        1e-12);
    RealMatrix vectors = MatrixUtils.createRealMatrix(eigen.vectors);
    RealMatrix rebuilt =
        vectors
            .transpose()
            .multiply(MatrixUtils.createRealDiagonalMatrix(eigen.values))
            .multiply(vectors);
    assertEquals(0, rebuilt.subtract(matrix).getNorm(), 1e-12);
  }

  @Property(tries = 100, seed = "2")
  void orientedSvdRebuildsAnyRank(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int rank, @ForAll boolean reflects) {
    Random random = new Random(seed);
    RealMatrix matrix = Clouds.normal(5, rank, random).multiply(Clouds.normal(rank, 5, random));
    Svd svd = new Svd(Rows.flatten(matrix.getData()), 5).orient(reflects);
    RealMatrix rebuilt =
        square(svd.left, 5)
            .multiply(MatrixUtils.createRealDiagonalMatrix(svd.values))
            .multiply(square(svd.right, 5).transpose());
    assertEquals(0, rebuilt.subtract(matrix).getNorm(), 1e-12);
    assertEquals(reflects ? -1 : 1, Clouds.determinant(square(svd.polar(), 5)), 1e-12);
  }

  @Test
  void triangularFactorKeepsTheDigitsOfTinyDifferences() {
    Random random = new Random(3);
    double[] row = Clouds.normal(1, 50, random).getRow(0);
    double[] nudged = row.clone();
    nudged[7] += 1e-10;
    double difference = nudged[7] - row[7];
    double[][] factor = Rows.triangularFactor(new double[][] {row, nudged});
    assertEquals(difference, Math.hypot(factor[1][0] - factor[0][0], factor[1][1]), 1e-14);
  }
}
