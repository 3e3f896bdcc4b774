package org.normalign.internal.networks.eigen;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The eigensolver falls back on double precision, which would hide a fault in this basis. */
class SingleBasisTest {
  private static final int STEPS = 6;

  /** A diagonal matrix with eigenvalues evenly spread from {@code -top / 2} to {@code top}. */
  private record Ramp(int size, double top) implements SingleOperator {
    @Override
    public long entries() {
      return size;
    }

    double at(int i) {
      return top * (1 - 1.5 * i / size);
    }

    @Override
    public void multiply(double[] x, double[] out) {
      for (int i = 0; i < size; i++) {
        out[i] = at(i) * x[i];
      }
    }

    @Override
    public void multiplySingle(float[] x, float[] out) {
      for (int i = 0; i < size; i++) {
        out[i] = (float) at(i) * x[i];
      }
    }
  }

  private static Tridiagonal run(KrylovBasis basis, Ramp operator) {
    Tridiagonal matrix = new Tridiagonal(STEPS);
    for (int step = 0; step < STEPS; step++) {
      assertTrue(basis.extend(operator, matrix));
    }
    return matrix;
  }

  @ParameterizedTest
  @ValueSource(ints = {33, 63, 64, 65, 128, 1001})
  void agreesWithDoublePrecisionWhenReused(int size) {
    KrylovBasis single = new SingleBasis(size, STEPS);
    KrylovBasis plain = new DoubleBasis(size, STEPS);
    double[] coefficients = {1, -2, 0.5, 3, -1, 0.25};
    for (double top : new double[] {60_000, 1, 7}) {
      Tridiagonal found = run(single, new Ramp(size, top));
      Tridiagonal expected = run(plain, new Ramp(size, top));
      assertArrayEquals(expected.diagonal, found.diagonal, 1e-5 * top);
      assertArrayEquals(expected.offDiagonal, found.offDiagonal, 1e-5 * top);
      assertArrayEquals(plain.combine(coefficients), single.combine(coefficients), 1e-5);
    }
  }
}
