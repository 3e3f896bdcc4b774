package org.normalign.internal.points.bound;

import java.util.ArrayList;
import java.util.List;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.points.orthogonal.Orthogonals;

/**
 * Rotations in three dimensions as a spin about the first axis, then two tilts. Data far from the
 * origin, or near a line, resists a tilt far more than a spin, so the tilts are split more finely.
 *
 * @param stiffness how much further the points move under a tilt than under a spin
 */
record TiltAndSpin(
    double yaw,
    double pitch,
    double spin,
    double tiltHalf,
    double spinHalf,
    double stiffness,
    boolean reflects)
    implements Region {
  static Region whole(double stiffness, boolean reflects) {
    return new TiltAndSpin(0, 0, 0, Math.PI, Math.PI, stiffness, reflects);
  }

  @Override
  public double[] centre() {
    double[] tilt =
        Squares.product(
            Orthogonals.exp(new double[] {0, 0, yaw}),
            Orthogonals.exp(new double[] {0, pitch, 0}),
            3);
    double[] rotation = Squares.product(tilt, Orthogonals.exp(new double[] {spin, 0, 0}), 3);
    return reflects ? Orthogonals.mirror(rotation, 3) : rotation;
  }

  @Override
  public double size() {
    return 2 * tiltHalf + spinHalf;
  }

  @Override
  public List<Region> split() {
    List<Region> parts = new ArrayList<>();
    for (double side : new double[] {-0.5, 0.5}) {
      if (tiltHalf * stiffness < spinHalf) {
        parts.add(
            new TiltAndSpin(
                yaw, pitch, spin + side * spinHalf, tiltHalf, spinHalf / 2, stiffness, reflects));
        continue;
      }
      double next = pitch + side * tiltHalf;
      for (int k = 0; k < 2 && Math.abs(next) - tiltHalf / 2 < Math.PI / 2; k++) {
        parts.add(
            new TiltAndSpin(
                yaw + (k - 0.5) * tiltHalf,
                next,
                spin,
                tiltHalf / 2,
                spinHalf,
                stiffness,
                reflects));
      }
    }
    return parts;
  }

  /** Q is {@code R W S} for a small turn R and a spin S, and S moves only the last two columns. */
  @Override
  public double largestFall(double[] gradient, double[] centre) {
    double[] moment = Squares.product(Squares.transpose(centre, 3), gradient, 3);
    double slope = Math.abs(moment[5] - moment[7]);
    double curvature = -(moment[4] + moment[8]);
    double squares = 0;
    for (int k = 0; k < 9; k++) {
      squares += k % 3 == 0 ? 0 : gradient[k] * gradient[k];
    }
    double radius = Math.min(Math.PI, 2 * tiltHalf);
    return Cube.fallInBall(gradient, centre, 3, radius)
        + Cube.fallOnArc(slope, curvature, spinHalf)
        - radius * spinHalf * Math.sqrt(2 * squares);
  }
}
