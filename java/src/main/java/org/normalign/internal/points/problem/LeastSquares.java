package org.normalign.internal.points.problem;

import org.normalign.internal.linalg.Polar;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Svd;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Pose;

/** The Frobenius problem in closed form, with weights, scale and shift. */
public final class LeastSquares {
  private final Freedom freedom;
  private final double[] targetCentre;
  private final double[] sourceCentre;
  private final double[] cross;
  private final double squaredSize;

  public LeastSquares(Problem problem) {
    freedom = problem.freedom();
    targetCentre = problem.centre(problem.a());
    sourceCentre = problem.centre(problem.b());
    boolean plain = problem.weights().length == 0 && !freedom.translates();
    double[][] b = plain ? problem.b() : problem.balanced(problem.b());
    cross = new double[b.length * b.length];
    Rows.cross(plain ? problem.a() : problem.balanced(problem.a()), b, cross);
    squaredSize = freedom.scales() ? Math.pow(Rows.norm(b), 2) : 0;
  }

  /** From the centres, and the sums of {@code a b'} and of {@code b'b} about them. */
  public LeastSquares(
      Freedom freedom,
      double[] targetCentre,
      double[] sourceCentre,
      double[] cross,
      double squaredSize) {
    this.freedom = freedom;
    this.targetCentre = targetCentre;
    this.sourceCentre = sourceCentre;
    this.cross = cross;
    this.squaredSize = freedom.scales() ? squaredSize : 0;
  }

  /** The sum of {@code a b'} about the centres. Do not change it. */
  public double[] cross() {
    return cross;
  }

  /** The decomposition of {@code a b'} whose polar factor is the best rotation. */
  public Svd axes() {
    Svd svd = new Svd(cross, targetCentre.length);
    return freedom.reflects() ? svd.preferRotation() : svd.orient(false);
  }

  /** The minimiser. */
  public Pose best() {
    return freedom.reflects() ? complete(Polar.of(cross, targetCentre.length)) : within(false);
  }

  /** The minimiser within one component. */
  public Pose within(boolean reflects) {
    return complete(Polar.within(cross, targetCentre.length, reflects));
  }

  /** The best scale and shift for this rotation. */
  public Pose complete(double[] rotation) {
    double scale = squaredSize > 0 ? Math.max(0, Vectors.dot(cross, rotation)) / squaredSize : 1;
    int d = targetCentre.length;
    double[] shift = targetCentre.clone();
    for (int i = 0; i < d && freedom.translates(); i++) {
      for (int j = 0; j < d; j++) {
        shift[i] -= scale * rotation[i * d + j] * sourceCentre[j];
      }
    }
    return new Pose(rotation, scale, shift);
  }
}
