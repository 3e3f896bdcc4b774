package org.normalign.internal.points.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;

/**
 * Orthogonal matrices in four dimensions as a product of six plane rotations: three place the first
 * axis, two the second, and one the last two. An angle moves only the axes from its own on, so
 * short axes need few splits.
 *
 * @param halves each angle's half width
 * @param levers how far the points move, for each angle, in proportion
 */
record GivensBox(double[] angles, double[] halves, double[] levers, boolean reflects)
    implements Region {
  private static final int[][] PLANES = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};

  /** For points with these rows. */
  static GivensBox whole(double[][] b, boolean reflects) {
    double[] levers = new double[PLANES.length];
    Arrays.setAll(
        levers, k -> Rows.norm(Arrays.copyOfRange(b, PLANES[k][0], 4)) + 1e-12 * Rows.norm(b));
    double[] halves = new double[PLANES.length];
    Arrays.setAll(halves, k -> PLANES[k][1] == PLANES[k][0] + 1 ? Math.PI : Math.PI / 2);
    return new GivensBox(new double[PLANES.length], halves, levers, reflects);
  }

  /** How many times fewer cells it needs than if all angles were split alike. */
  double saving() {
    return Arrays.stream(levers).reduce(1, (product, lever) -> product * levers[0] / lever);
  }

  private void turn(double[] product, int k) {
    double cos = Math.cos(angles[k]);
    double sin = Math.sin(angles[k]);
    for (int row = 0; row < 16; row += 4) {
      double x = product[row + PLANES[k][0]];
      double y = product[row + PLANES[k][1]];
      product[row + PLANES[k][0]] = cos * x + sin * y;
      product[row + PLANES[k][1]] = cos * y - sin * x;
    }
  }

  @Override
  public double[] centre() {
    double[] product = Squares.identity(4);
    for (int k = 0; k < PLANES.length; k++) {
      turn(product, k);
    }
    for (int at = 3; at < 16 && reflects; at += 4) {
      product[at] = -product[at];
    }
    return product;
  }

  @Override
  public double size() {
    return Vectors.sum(halves);
  }

  @Override
  public List<Region> split() {
    int widest = 0;
    for (int k = 1; k < halves.length; k++) {
      widest = halves[k] * levers[k] > halves[widest] * levers[widest] ? k : widest;
    }
    double[] narrower = halves.clone();
    narrower[widest] /= 2;
    List<Region> parts = new ArrayList<>(2);
    for (int side = -1; side <= 1; side += 2) {
      double[] middle = angles.clone();
      middle[widest] += side * narrower[widest];
      parts.add(new GivensBox(middle, narrower, levers, reflects));
    }
    return parts;
  }

  /**
   * Taylor's theorem. A column's second derivative is at most the squared sum of the angles that
   * move it.
   */
  @Override
  public double largestFall(double[] gradient, double[] centre) {
    double[] moment = new double[16];
    Squares.multiplyTransposed(gradient, centre, moment, 4);
    double[] before = Squares.identity(4);
    double[] reach = new double[4];
    double fall = 0;
    for (int k = 0; k < PLANES.length; k++) {
      double slope = 0;
      for (int at = 0; at < 16; at++) {
        slope +=
            (moment[at] - moment[at % 4 * 4 + at / 4])
                * before[at / 4 * 4 + PLANES[k][1]]
                * before[at % 4 * 4 + PLANES[k][0]];
      }
      fall += Math.abs(slope) * halves[k];
      turn(before, k);
      for (int column = PLANES[k][0]; column < 4; column++) {
        reach[column] += halves[k];
      }
    }
    double crude = 0;
    for (int column = 0; column < 4; column++) {
      double squares = 0;
      for (int at = column; at < 16; at += 4) {
        squares += gradient[at] * gradient[at];
      }
      fall += Math.sqrt(squares) * reach[column] * reach[column] / 2;
      crude += Math.sqrt(squares) * Math.min(2, reach[column]);
    }
    return -Math.min(fall, crude);
  }
}
