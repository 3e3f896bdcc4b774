package org.normalign.internal.points.cost;

import java.util.Arrays;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;

/** The smooth maximum {@code width * log(sum(exp(x / width)))}. */
public final class SoftMax {
  private SoftMax() {}

  /** Returns it and writes its gradient, which is a probability vector. Width 0 is the maximum. */
  public static double of(SymmetricEigen eigen, double width, double[] shares) {
    int top = eigen.top();
    double max = eigen.values[top];
    if (width == 0) {
      Arrays.fill(shares, 0);
      shares[top] = 1;
      return max;
    }
    for (int k = 0; k < shares.length; k++) {
      double exponent = (eigen.values[k] - max) / width;
      shares[k] = exponent < -40 ? 0 : Math.exp(exponent);
    }
    double total = Vectors.sum(shares);
    Vectors.scale(1 / total, shares);
    return max + width * Math.log(total);
  }
}
