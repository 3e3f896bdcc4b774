package org.normalign;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.normalign.Clouds.cost;
import static org.normalign.Clouds.normal;
import static org.normalign.Clouds.orthogonal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProcrustesTest {
  private static final List<Norm> CONVEX =
      List.of(Norm.FROBENIUS, Norm.SPECTRAL, Norm.ROBUST, Norm.HUBER.withCutoff(0.5));
  private static final List<Norm> ALL =
      List.of(Norm.FROBENIUS, Norm.SPECTRAL, Norm.ROBUST, Norm.HUBER, Norm.TUKEY, Norm.TRUNCATED);

  private static Fit fit(Procrustes method, RealMatrix x, RealMatrix y) {
    return method.fit(x.getData(), y.getData());
  }

  private static RealMatrix rotation(Fit fit) {
    return MatrixUtils.createRealMatrix(fit.rotation());
  }

  private static RealMatrix residuals(Fit fit, RealMatrix x, RealMatrix y) {
    return x.subtract(MatrixUtils.createRealMatrix(fit.transform(y.getData())));
  }

  private static void assertClose(RealMatrix expected, RealMatrix actual, double tolerance) {
    assertEquals(0, expected.subtract(actual).getFrobeniusNorm(), tolerance);
  }

  private static void assertOrthogonal(RealMatrix q) {
    assertClose(
        MatrixUtils.createRealIdentityMatrix(q.getRowDimension()),
        q.transpose().multiply(q),
        1e-12);
  }

  @Property(tries = 50, seed = "1")
  void frobeniusFitIsThePolarFactor(@ForAll long seed, @ForAll @IntRange(min = 1, max = 14) int d) {
    Random random = new Random(seed);
    RealMatrix x = normal(20, d, random);
    RealMatrix y = normal(20, d, random);
    var svd = new SingularValueDecomposition(y.transpose().multiply(x));
    assertClose(
        svd.getU().multiply(svd.getVT()), rotation(fit(Procrustes.of(Norm.FROBENIUS), x, y)), 1e-9);
  }

  @Property(tries = 40, seed = "2")
  void noBoundExceedsTheCostOfAnyFeasiblePoint(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 4) int d,
      @ForAll Clouds.Family family,
      @ForAll boolean reflects) {
    Random random = new Random(seed);
    RealMatrix[] pair = family.draw(d, random);
    for (Norm norm : CONVEX) {
      Procrustes global = Procrustes.of(norm).withReflection(reflects);
      // A local search's bound must hold below its own, possibly higher, minimum.
      Fit local = fit(global.withGlobalSearch(false).withCertificate(true), pair[0], pair[1]);
      double bound = local.lowerBound().orElseThrow();
      Fit best = fit(global, pair[0], pair[1]);
      double least = cost(norm, residuals(best, pair[0], pair[1]));
      assertEquals(least, best.value(), 1e-10 * least + 1e-12);
      assertTrue(bound <= least * (1 + 1e-12) + 1e-12, bound + " > " + least);
      assertTrue(d > 3 || bound >= least * (1 - 1e-4) - 1e-11, "open gap: " + bound + ", " + least);
      assertTrue(reflects || Clouds.determinant(rotation(best)) > 0);
      for (int k = 0; k < 30; k++) {
        RealMatrix q = reflects ? orthogonal(d, random) : Clouds.rotation(d, random);
        assertTrue(least <= cost(norm, pair[0].subtract(pair[1].multiply(q))) * (1 + 1e-9));
      }
    }
  }

  @Property(tries = 25, seed = "3")
  void valueIgnoresTurnsAndOrder(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int d, @ForAll Clouds.Family family) {
    Random random = new Random(seed);
    RealMatrix[] pair = family.draw(d, random);
    List<Integer> order =
        new ArrayList<>(IntStream.range(0, pair[0].getRowDimension()).boxed().toList());
    Collections.shuffle(order, random);
    UnaryOperator<RealMatrix> disturb =
        x ->
            MatrixUtils.createRealMatrix(order.stream().map(x::getRow).toArray(double[][]::new))
                .multiply(orthogonal(d, random));
    for (Norm norm : CONVEX) {
      double value = fit(Procrustes.of(norm), pair[0], pair[1]).value();
      Fit disturbed = fit(Procrustes.of(norm), disturb.apply(pair[0]), disturb.apply(pair[1]));
      assertEquals(value, disturbed.value(), 1e-8 * value + 1e-12);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e170, 1e-170})
  void extremeUnitsGiveTheSameRotation(double unit) {
    RealMatrix[] pair = Clouds.Family.LIGHT_NOISE.draw(3, new Random(4));
    for (Norm norm : ALL) {
      Fit plain = fit(Procrustes.of(norm), pair[0], pair[1]);
      Fit scaled =
          fit(Procrustes.of(norm), pair[0].scalarMultiply(unit), pair[1].scalarMultiply(unit));
      assertClose(rotation(plain), rotation(scaled), 1e-6);
      assertEquals(plain.value(), scaled.value() / unit, 1e-9);
    }
  }

  static Stream<RealMatrix> awkward() {
    Random random = new Random(5);
    return Stream.of(
        normal(5, 1, random),
        normal(1, 1, random),
        normal(1, 3, random),
        normal(3, 40, random),
        MatrixUtils.createRealMatrix(6, 3),
        MatrixUtils.createRealMatrix(8, 1).scalarAdd(1).multiply(normal(1, 3, random)),
        normal(9, 2, random).multiply(normal(2, 3, random)));
  }

  @ParameterizedTest
  @MethodSource("awkward")
  void awkwardInputGivesAnOrthogonalMatrix(RealMatrix x) {
    Random random = new Random(6);
    int d = x.getColumnDimension();
    RealMatrix turned = x.multiply(Clouds.rotation(d, random));
    RealMatrix unrelated = normal(x.getRowDimension(), d, random);
    for (Norm norm : ALL) {
      for (boolean free : new boolean[] {false, true}) {
        Procrustes method =
            Procrustes.of(norm).withScale(free).withTranslation(free).withReflection(!free);
        Fit exact = fit(method.withCertificate(true), x, turned);
        assertOrthogonal(rotation(exact));
        assertEquals(0, residuals(exact, x, turned).getFrobeniusNorm(), 1e-9);
        for (Fit other : List.of(fit(method, x, unrelated), fit(method, unrelated, x))) {
          assertOrthogonal(rotation(other));
          assertTrue(Double.isFinite(other.value() + other.scale()));
          assertTrue(!free || Clouds.determinant(rotation(other)) > 0);
        }
      }
    }
  }

  @Property(tries = 20, seed = "7")
  void scaleAndTranslationAreOptimalUnderTheNorm(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int d) {
    Random random = new Random(seed);
    RealMatrix[] pair = Clouds.Family.RANK_ONE_SHIFT.draw(d, random);
    RealMatrix y = pair[1].scalarMultiply(7).scalarAdd(3);
    RealMatrix ones = MatrixUtils.createRealMatrix(y.getRowDimension(), 1).scalarAdd(1);
    for (Norm norm : CONVEX) {
      Fit fit = fit(Procrustes.of(norm).withScale(true).withTranslation(true), pair[0], y);
      RealMatrix residuals = residuals(fit, pair[0], y);
      assertEquals(cost(norm, residuals), fit.value(), 1e-9);
      for (int k = 0; k < 20; k++) {
        RealMatrix nudge =
            ones.multiply(normal(1, d, random))
                .add(y.multiply(rotation(fit)).scalarMultiply(0.1 * random.nextGaussian()));
        assertTrue(cost(norm, residuals.add(nudge.scalarMultiply(1e-3))) >= fit.value() - 1e-9);
      }
    }
  }

  @Test
  void weightsCountAsCopies() {
    RealMatrix[] pair = Clouds.Family.GROSS_OUTLIERS.draw(3, new Random(8));
    double[] weights = IntStream.range(0, 30).mapToDouble(k -> k % 3).toArray();
    int[] copies =
        IntStream.range(0, 30).flatMap(k -> IntStream.range(0, k % 3).map(c -> k)).toArray();
    int[] columns = {0, 1, 2};
    for (Norm norm : CONVEX) {
      Procrustes method = Procrustes.of(norm).withTranslation(true);
      Fit copied =
          fit(method, pair[0].getSubMatrix(copies, columns), pair[1].getSubMatrix(copies, columns));
      assertEquals(
          copied.value(), method.fit(pair[0].getData(), pair[1].getData(), weights).value(), 1e-8);
    }
  }

  @Test
  void wideDataLosesNothingByReduction() {
    Random random = new Random(9);
    RealMatrix x = normal(4, 11, random);
    RealMatrix y = normal(4, 11, random);
    double nuclear =
        Arrays.stream(new SingularValueDecomposition(y.transpose().multiply(x)).getSingularValues())
            .sum();
    double least =
        Math.sqrt(
            Math.pow(x.getFrobeniusNorm(), 2) + Math.pow(y.getFrobeniusNorm(), 2) - 2 * nuclear);
    assertEquals(least, fit(Procrustes.of(Norm.FROBENIUS), x, y).value(), 1e-9);
    Fit spectral = fit(Procrustes.of(Norm.SPECTRAL).withTranslation(true), x, y);
    assertEquals(cost(Norm.SPECTRAL, residuals(spectral, x, y)), spectral.value(), 1e-9);
  }

  /** The true success rate is near 1; at 0.99 this would fail once in 2000 seeds. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void redescendingLossesSurviveSeventyPercentOutliers(boolean tukey) {
    Random random = new Random(10);
    int recovered = 0;
    for (int trial = 0; trial < 100; trial++) {
      RealMatrix x = normal(200, 3, random);
      RealMatrix truth = Clouds.rotation(3, random);
      RealMatrix y = x.multiply(truth.transpose()).add(normal(200, 3, random).scalarMultiply(0.01));
      y.setSubMatrix(normal(140, 3, random).scalarMultiply(1 + trial % 5).getData(), 0, 0);
      Fit fit = fit(Procrustes.of(tukey ? Norm.TUKEY : Norm.TRUNCATED), x, y);
      double trace = rotation(fit).transpose().multiply(truth).getTrace();
      recovered += trace > 1 + 2 * Math.cos(Math.toRadians(1)) ? 1 : 0;
    }
    assertTrue(recovered >= 95, recovered + " of 100");
  }

  @Test
  void customNormAgreesWithTheBuiltInOne() {
    RealMatrix[] pair = Clouds.Family.TWO_MOTIONS.draw(2, new Random(11));
    Norm custom = Norm.of(residuals -> cost(Norm.ROBUST, MatrixUtils.createRealMatrix(residuals)));
    double expected = fit(Procrustes.of(Norm.ROBUST), pair[0], pair[1]).value();
    Fit fit = fit(Procrustes.of(custom).withCertificate(true), pair[0], pair[1]);
    assertEquals(expected, fit.value(), 1e-8 * expected);
    assertTrue(fit.lowerBound().isEmpty());
  }

  @Test
  void badInputIsRefusedByName() {
    Procrustes method = Procrustes.of(Norm.ROBUST);
    double[][] good = {{1, 2}, {3, 4}};
    Map<String, Runnable> cases =
        Map.of(
            "y[1]", () -> method.fit(good, new double[][] {{1, 2}, {3, Double.NaN}}),
            "x[1]", () -> method.fit(new double[][] {{1, 2}, {3}}, good),
            "y has 1", () -> method.fit(good, new double[][] {{1, 2}}),
            "x is empty", () -> method.fit(new double[0][], good),
            "-1.0", () -> method.fit(good, good, new double[] {1, -1}),
            "all 0", () -> method.fit(good, good, new double[2]),
            "no cutoff", () -> Norm.ROBUST.withCutoff(1),
            "returned NaN", () -> Procrustes.of(Norm.of(e -> Double.NaN)).fit(good, good));
    cases.forEach(
        (words, call) ->
            assertTrue(
                assertThrows(IllegalArgumentException.class, call::run)
                    .getMessage()
                    .contains(words),
                words));
  }

  @Test
  void anInterruptStopsTheFit() {
    RealMatrix[] pair = Clouds.Family.UNRELATED.draw(3, new Random(12));
    Thread.currentThread().interrupt();
    try {
      assertThrows(
          CancellationException.class, () -> fit(Procrustes.of(Norm.ROBUST), pair[0], pair[1]));
    } finally {
      assertTrue(Thread.interrupted());
    }
  }
}
