package org.normalign.internal.problem;

import org.normalign.internal.group.Pose;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Svd;
import org.normalign.internal.linalg.Vectors;

/** The Frobenius problem in closed form, with weights, scale and shift. */
public final class LeastSquares {
  private final Problem problem;
  private final double[] cross;
  private final double squaredSize;

  public LeastSquares(Problem problem) {
    this.problem = problem;
    boolean plain = problem.weights().length == 0 && !problem.freedom().translates();
    double[][] b = plain ? problem.b() : problem.balanced(problem.b());
    cross = new double[b.length * b.length];
    Rows.cross(plain ? problem.a() : problem.balanced(problem.a()), b, cross);
    squaredSize = problem.freedom().scales() ? Math.pow(Rows.norm(b), 2) : 0;
  }

  /** The decomposition of {@code a b'} whose polar factor is the best rotation. */
  public Svd axes() {
    Svd svd = new Svd(cross, problem.dimension());
    double[] values = svd.values;
    boolean tie = values[values.length - 1] <= 1e-15 * values[0];
    // Flat data fits as well either way, and nobody expects a mirror image for no gain.
    return problem.freedom().reflects() && !tie ? svd : svd.orient(false);
  }

  /** The minimiser within one component. */
  public Pose within(boolean reflects) {
    return complete(new Svd(cross, problem.dimension()).orient(reflects).polar());
  }

  /** The best scale and shift for this rotation. */
  public Pose complete(double[] rotation) {
    double scale = squaredSize > 0 ? Math.max(0, Vectors.dot(cross, rotation)) / squaredSize : 1;
    int d = problem.dimension();
    double[] shift = problem.centre(problem.a());
    double[] from = problem.centre(problem.b());
    for (int k = 0; k < rotation.length; k++) {
      shift[k / d] -= scale * rotation[k] * from[k % d];
    }
    return new Pose(rotation, scale, shift);
  }
}
