package org.normalign.internal.points.orthogonal;

import java.util.ArrayList;
import java.util.List;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;

/** A BFGS estimate: a full matrix for few coordinates, the last few updates for many. */
abstract class InverseHessian {
  /** The full matrix copes with kinks far better, so it is kept as long as it is affordable. */
  static final int DENSE_SIZE = 500;

  final double[] curvatures;

  private InverseHessian(double[] curvatures) {
    this.curvatures = curvatures;
  }

  /** Starts from a diagonal Hessian known up to a factor. */
  static InverseHessian from(double[] curvatures) {
    return curvatures.length <= DENSE_SIZE ? new Dense(curvatures) : new Limited(curvatures);
  }

  /** Overwrites out with the estimate times x. */
  abstract void apply(double[] x, double[] out);

  /** Takes in a step and its change of gradient, whose inner product is positive. */
  abstract void update(double[] step, double[] change, double product);

  /** The factor on the starting diagonal that fits this step. */
  double fittedFactor(double[] change, double product) {
    double sum = 0;
    for (int i = 0; i < change.length; i++) {
      sum += change[i] * change[i] / curvatures[i];
    }
    return product / sum;
  }

  private static final class Dense extends InverseHessian {
    private final double[][] matrix;
    private final double[] image;
    private boolean fitted;

    Dense(double[] curvatures) {
      super(curvatures);
      matrix = new double[curvatures.length][curvatures.length];
      image = new double[curvatures.length];
      for (int i = 0; i < image.length; i++) {
        matrix[i][i] = 1 / curvatures[i];
      }
    }

    @Override
    void apply(double[] x, double[] out) {
      for (int i = 0; i < out.length; i++) {
        out[i] = Vectors.dot(matrix[i], x);
      }
    }

    @Override
    void update(double[] step, double[] change, double product) {
      if (!fitted) {
        Rows.scale(fittedFactor(change, product), matrix);
        fitted = true;
      }
      apply(change, image);
      double along = 1 + Vectors.dot(change, image) / product;
      for (int i = 0; i < image.length; i++) {
        Vectors.addScaled((along * step[i] - image[i]) / product, step, matrix[i]);
        Vectors.addScaled(-step[i] / product, image, matrix[i]);
      }
    }
  }

  private static final class Limited extends InverseHessian {
    private static final int MEMORY = 40;

    private record Update(double[] step, double[] change, double product) {}

    private final List<Update> updates = new ArrayList<>();
    private double factor = 1;

    Limited(double[] curvatures) {
      super(curvatures);
    }

    @Override
    void apply(double[] x, double[] out) {
      System.arraycopy(x, 0, out, 0, x.length);
      double[] shares = new double[updates.size()];
      for (int k = shares.length - 1; k >= 0; k--) {
        Update update = updates.get(k);
        shares[k] = Vectors.dot(update.step, out) / update.product;
        Vectors.addScaled(-shares[k], update.change, out);
      }
      for (int i = 0; i < out.length; i++) {
        out[i] *= factor / curvatures[i];
      }
      for (int k = 0; k < shares.length; k++) {
        Update update = updates.get(k);
        double back = Vectors.dot(update.change, out) / update.product;
        Vectors.addScaled(shares[k] - back, update.step, out);
      }
    }

    @Override
    void update(double[] step, double[] change, double product) {
      if (updates.size() == MEMORY) {
        updates.remove(0);
      }
      updates.add(new Update(step.clone(), change.clone(), product));
      factor = fittedFactor(change, product);
    }
  }
}
