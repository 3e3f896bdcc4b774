package org.normalign.internal.points.cost;

import java.util.Arrays;
import java.util.Optional;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Descent;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.orthogonal.QuasiNewton;
import org.normalign.internal.points.orthogonal.SlopedCost;
import org.normalign.internal.points.problem.Problem;

/** The squared spectral norm of the residuals, on a {@link Problem#compressed} problem. */
public final class SpectralCost implements SlopedCost, Minorant, Landscape {
  private final Problem problem;
  private final double[][] residuals;
  private final double[] gram;
  private final SymmetricEigen eigen;
  private final double[] shares;
  private final double[] right;
  private final QuasiNewton search;
  private final int maxIterations;
  private double width;

  public SpectralCost(Problem compressed, int maxIterations) {
    problem = compressed;
    this.maxIterations = maxIterations;
    int d = problem.dimension();
    residuals = new double[d][problem.points()];
    gram = new double[d * d];
    eigen = new SymmetricEigen(d);
    shares = new double[d];
    right = new double[problem.points()];
    search = problem.quasiNewton(this);
  }

  @Override
  public Optional<Minorant> convexForm() {
    return Optional.of(this);
  }

  @Override
  public Descent descend(Pose start, Precision precision) {
    return search.descend(start, precision.tolerance, maxIterations);
  }

  @Override
  public void smooth(double amount) {
    width = amount;
  }

  @Override
  public double value(Pose pose) {
    pose.residuals(problem.a(), problem.b(), residuals);
    Rows.cross(residuals, residuals, gram);
    return SoftMax.of(eigen.decompose(gram), width, shares);
  }

  @Override
  public double slope(Pose pose, double[] inLinear, double[] inShift) {
    double value = value(pose);
    Arrays.fill(inLinear, 0);
    for (int k = 0; k < shares.length; k++) {
      if (shares[k] > 0) {
        loadRight(k);
        addOuter(-2 * shares[k], eigen.vectors[k], inLinear);
      }
    }
    return value;
  }

  /** For the top right singular vector v, {@code |A v - Q B v|^2} is affine in an orthogonal Q. */
  @Override
  public double minorant(Pose anchor, double[] gradient) {
    value(anchor);
    Arrays.fill(gradient, 0);
    double height = 0;
    double[] target = new double[shares.length];
    for (int k = 0; k < shares.length; k++) {
      loadRight(k);
      double squared = Vectors.dot(right, right);
      if (shares[k] > 0 && squared > 0) {
        Arrays.setAll(target, i -> Vectors.dot(problem.a()[i], right));
        addOuter(-2 * shares[k] / squared, target, gradient);
        height += shares[k] * squared;
      }
    }
    return height;
  }

  /** Right singular vector k of the residuals, times its singular value. */
  private void loadRight(int k) {
    Arrays.fill(right, 0);
    Vectors.addCombination(eigen.vectors[k], 0, residuals, residuals.length, right);
  }

  /** {@code out += factor * left * (B right)'}. */
  private void addOuter(double factor, double[] left, double[] out) {
    int d = left.length;
    for (int j = 0; j < d; j++) {
      double source = factor * Vectors.dot(problem.b()[j], right);
      for (int i = 0; i < d; i++) {
        out[i * d + j] += left[i] * source;
      }
    }
  }
}
