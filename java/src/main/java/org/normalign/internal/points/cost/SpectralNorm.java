package org.normalign.internal.points.cost;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.Problem;

/** The largest singular value of the residuals. */
record SpectralNorm() implements Criterion {
  @Override
  public String name() {
    return "spectral";
  }

  @Override
  public Landscape landscape(Problem problem, double cutoff, int maxIterations) {
    return new SpectralCost(problem, maxIterations);
  }

  @Override
  public boolean compresses() {
    return true;
  }

  /** Cuts the singular values off at the t for which what is cut sums to {@code step * t}. */
  @Override
  public double[][] shrink(
      double[][] residuals, double[] weights, double cutoff, double unit, double step) {
    int d = residuals.length;
    double[][] weighted =
        new Problem(residuals, residuals, weights, Freedom.ORTHOGONAL).balanced(residuals);
    SymmetricEigen eigen = new SymmetricEigen(d).decompose(Rows.gram(weighted));
    double[] values =
        Arrays.stream(eigen.values).map(value -> Math.sqrt(Math.max(0, value))).toArray();
    int[] order = Vectors.ascending(values);
    double sum = 0;
    double limit = 0;
    for (int count = 1; count <= d; count++) {
      sum += values[order[d - count]];
      limit = Math.max(limit, sum / (count + step));
    }
    double[] map = Squares.identity(d);
    for (int k = 0; k < d; k++) {
      double[] axis = eigen.vectors[k];
      for (int at = 0; at < map.length && values[k] > limit; at++) {
        map[at] -= (1 - limit / values[k]) * axis[at / d] * axis[at % d];
      }
    }
    return Rows.transform(map, residuals);
  }
}
