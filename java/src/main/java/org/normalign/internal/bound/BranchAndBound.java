package org.normalign.internal.bound;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import org.normalign.internal.cost.Landscape;
import org.normalign.internal.cost.Minorant;
import org.normalign.internal.cost.Precision;
import org.normalign.internal.group.Descent;
import org.normalign.internal.group.Pose;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.problem.Problem;
import org.normalign.internal.runtime.Cancellation;

/**
 * A lower bound over all of O(2), O(3) or O(4), by splitting regions. The minorant at a region's
 * centre has a closed-form least value over it, exact to second order.
 */
public final class BranchAndBound {
  /** Below this, the cost of an exact fit is rounding error and splitting tells nothing. */
  private static final double SMALLEST_CELL = 1e-14;

  private record Cell(Region region, double bound) {}

  private final Problem problem;
  private final Minorant cost;
  private final Landscape landscape;
  private final DoubleUnaryOperator enough;
  private final double[] gradient;
  private final PriorityQueue<Cell> open =
      new PriorityQueue<>(Comparator.comparingDouble(Cell::bound));
  private Descent best;
  private double closed = Double.POSITIVE_INFINITY;

  /** {@code enough} gives the bound that would settle a cost. */
  public BranchAndBound(
      Problem problem, Minorant cost, Landscape landscape, DoubleUnaryOperator enough) {
    this.problem = problem;
    this.cost = cost;
    this.landscape = landscape;
    this.enough = enough;
    gradient = new double[problem.dimension() * problem.dimension()];
  }

  /** The best minimum met. */
  public Descent best() {
    return best;
  }

  /** The bound, valid even if the budget of cells runs out first. */
  public double bound(Descent incumbent) {
    best = incumbent;
    open.add(new Cell(whole(false), 0));
    if (problem.freedom().reflects()) {
      open.add(new Cell(whole(true), 0));
    }
    double budget = Math.max(2000, Math.min(1.5e6, 5e8 / problem.points()));
    for (long used = 0; used < budget && !open.isEmpty() && !settles(open.peek().bound); ) {
      Cancellation.check();
      Cell parent = open.remove();
      for (Region part : parent.region.split()) {
        visit(part, parent.bound);
        used++;
      }
    }
    return open.isEmpty() ? closed : Math.min(closed, open.peek().bound);
  }

  private Region whole(boolean reflects) {
    double[][] b = problem.b();
    double stiffness =
        b.length == 3 ? Vectors.norm(b[0]) / Math.hypot(Vectors.norm(b[1]), Vectors.norm(b[2])) : 1;
    return stiffness > 10
        ? TiltAndSpin.whole(Math.min(1e12, stiffness), reflects)
        : Cube.whole(b.length, reflects);
  }

  /** The floor is for all-zero data, whose robust cost is not quite 0. */
  private boolean settles(double bound) {
    return bound >= enough.applyAsDouble(best.value()) - 1e-140;
  }

  private void visit(Region region, double known) {
    Pose pose = Pose.of(region.centre(), problem.dimension());
    double height = cost.minorant(pose, gradient);
    if (height < best.value() * (1 - 1e-9)) {
      best = best.orLower(landscape.descend(pose, Precision.FULL));
    }
    double bound =
        Math.max(known, height * (1 - 1e-12) + region.largestFall(gradient, pose.rotation));
    if (region.size() < SMALLEST_CELL || settles(bound)) {
      closed = Math.min(closed, bound);
    } else {
      open.add(new Cell(region, bound));
    }
  }
}
