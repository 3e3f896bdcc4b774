package org.normalign.internal.points.bound;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Minorant;
import org.normalign.internal.points.cost.SoftMax;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.orthogonal.SlopedCost;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.runtime.Cancellation;

/**
 * The largest eigenvalue of {@code A'A + B'B - A'WB - B'W'A}. It is the squared spectral cost for
 * an orthogonal W, and convex for any W.
 */
final class SpectralRelaxation implements SlopedCost, Minorant {
  private final double[][] targets;
  private final double[][] sources;
  private final Problem problem;
  private final SymmetricEigen eigen;
  private final double[] shares;
  private double width;

  SpectralRelaxation(Problem compressed) {
    problem = compressed;
    targets = Rows.transpose(problem.a());
    sources = Rows.transpose(problem.b());
    eigen = new SymmetricEigen(problem.points());
    shares = new double[problem.points()];
  }

  @Override
  public void smooth(double amount) {
    width = amount;
  }

  @Override
  public double value(Pose pose) {
    double[][] moved = Rows.transpose(Rows.transform(pose.rotation, problem.b()));
    int m = shares.length;
    double[] matrix = new double[m * m];
    for (int i = 0; i < m; i++) {
      Cancellation.check();
      for (int j = 0; j <= i; j++) {
        matrix[i * m + j] =
            Vectors.dot(targets[i], targets[j])
                + Vectors.dot(sources[i], sources[j])
                - Vectors.dot(targets[i], moved[j])
                - Vectors.dot(moved[i], targets[j]);
        matrix[j * m + i] = matrix[i * m + j];
      }
    }
    return SoftMax.of(eigen.decompose(matrix), width, shares);
  }

  @Override
  public double slope(Pose pose, double[] inLinear, double[] inShift) {
    double value = value(pose);
    int d = problem.dimension();
    Arrays.fill(inLinear, 0);
    for (int k = 0; k < shares.length; k++) {
      if (shares[k] > 0) {
        double[] target = new double[d];
        double[] source = new double[d];
        Vectors.addCombination(eigen.vectors[k], 0, targets, shares.length, target);
        Vectors.addCombination(eigen.vectors[k], 0, sources, shares.length, source);
        for (int e = 0; e < inLinear.length; e++) {
          inLinear[e] -= 2 * shares[k] * target[e / d] * source[e % d];
        }
      }
    }
    return value;
  }

  @Override
  public double minorant(Pose anchor, double[] gradient) {
    slope(anchor, gradient, new double[0]);
    return Vectors.dot(shares, eigen.values);
  }
}
