package org.normalign.internal.points.problem;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;

/** Where a point set lies, and its points' typical distance from there. */
public record Extent(double[] centre, double size) {
  private static final int MEDIAN_STEPS = 100;

  /**
   * The mean and the root mean square if {@code plain}, and else about the spatial median and the
   * median distance. Unless it {@code translates}, the centre is the origin.
   *
   * @param weights for the plain kind, or an empty array
   */
  public static Extent of(double[][] x, double[] weights, boolean translates, boolean plain) {
    Problem points =
        new Problem(x, x, plain ? weights : new double[0], new Freedom(true, false, translates));
    double[] centre = points.centre(x);
    double[] radii = radii(x, centre);
    for (int step = 0; step < MEDIAN_STEPS && translates && !plain; step++) {
      double near = 0.01 * Vectors.median(radii);
      if (near == 0) {
        break;
      }
      double[] pulls = Arrays.stream(radii).map(radius -> near / Math.max(near, radius)).toArray();
      double[] move = centre;
      centre = points.withWeights(pulls).centre(x);
      radii = radii(x, centre);
      Vectors.addScaled(-1, centre, move);
      Vectors.scale(1 / near, move);
      if (Vectors.norm(move) < 0.1) {
        break;
      }
    }
    double median = plain ? 0 : Vectors.median(radii);
    double largest = Vectors.maxAbs(radii);
    if (largest <= 1e-14 * Vectors.maxAbs(centre)) {
      return new Extent(centre, 0);
    }
    double squares = 0;
    double total = 0;
    for (int k = 0; k < radii.length; k++) {
      squares += points.weight(k) * (radii[k] / largest) * (radii[k] / largest);
      total += points.weight(k);
    }
    return new Extent(
        centre, median > 1e-9 * largest ? median : largest * Math.sqrt(squares / total));
  }

  /** Each point's distance from a centre, even where its square would overflow. */
  public static double[] radii(double[][] x, double[] centre) {
    double unit = Math.max(Rows.maxAbs(x), 1e-300);
    double[] radii = new double[x[0].length];
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < radii.length; k++) {
        double offset = (x[i][k] - centre[i]) * (1 / unit);
        radii[k] += offset * offset;
      }
    }
    Arrays.setAll(radii, k -> unit * Math.sqrt(radii[k]));
    return radii;
  }
}
