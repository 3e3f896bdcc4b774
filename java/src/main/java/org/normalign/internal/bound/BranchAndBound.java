package org.normalign.internal.bound;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.normalign.internal.cost.Landscape;
import org.normalign.internal.cost.Minorant;
import org.normalign.internal.cost.Precision;
import org.normalign.internal.group.Descent;
import org.normalign.internal.group.Pose;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.problem.Problem;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Progress;

/**
 * A lower bound over all of O(2), O(3) or O(4), by splitting regions. The minorant at a region's
 * centre has a closed-form least value over it, exact to second order.
 */
public final class BranchAndBound {
  /** Below this, the cost of an exact fit is rounding error and splitting tells nothing. */
  private static final double SMALLEST_CELL = 1e-14;

  /** Beyond this many open cells it goes depth first, which needs no more memory. */
  private static final int MAX_OPEN = 400_000;

  /** What a region costs besides its points, in visits to a point. */
  private static final int OVERHEAD = 40;

  /** The steps of progress that the whole budget counts as. */
  private static final double STEPS = 1000;

  /** A region, with a minorant {@code offset + <gradient, Q>} that holds on it, if it has one. */
  private record Cell(Region region, double bound, double offset, double[] gradient) {}

  private final Problem problem;
  private final Minorant cost;
  private final Landscape landscape;
  private final DoubleUnaryOperator enough;

  private final PriorityQueue<Cell> open =
      new PriorityQueue<>(Comparator.comparingDouble(Cell::bound));
  private final Deque<Cell> deep = new ArrayDeque<>();
  private Descent best;
  private double closed = Double.POSITIVE_INFINITY;

  /** {@code enough} gives the bound that would settle a cost. */
  public BranchAndBound(
      Problem problem, Minorant cost, Landscape landscape, DoubleUnaryOperator enough) {
    this.problem = problem;
    this.cost = cost;
    this.landscape = landscape;
    this.enough = enough;
  }

  /** The best minimum met. */
  public Descent best() {
    return best;
  }

  /**
   * The bound, valid even if the work runs out first.
   *
   * @param budget a multiple of the usual work
   */
  public double bound(Descent incumbent, double budget) {
    best = incumbent;
    int n = problem.points();
    double work =
        budget
            * (problem.dimension() == 4
                ? 4e9
                : (n + OVERHEAD) * Math.max(2000, Math.min(1.5e6, 5e8 / n)));
    for (boolean reflects : problem.freedom().reflects() ? List.of(false, true) : List.of(false)) {
      (problem.dimension() == 4 ? CapPair.cover(reflects) : List.of(whole(reflects)))
          .forEach(region -> open.add(new Cell(region, 0, 0, new double[0])));
    }
    long used = 0;
    while (used < work && !(deep.isEmpty() && (open.isEmpty() || settles(open.peek().bound)))) {
      Cancellation.check();
      Cell parent = deep.isEmpty() ? open.remove() : deep.pop();
      long before = used;
      for (Region part : parent.region.split()) {
        used += visit(part, parent);
      }
      Progress.add((long) (STEPS * used / work) - (long) (STEPS * before / work));
    }
    return Stream.concat(open.stream(), deep.stream())
        .mapToDouble(Cell::bound)
        .reduce(closed, Math::min);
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

  /** Closes a region or keeps it for splitting, and returns the work done. */
  private int visit(Region region, Cell parent) {
    double[] centre = region.centre();
    if (parent.gradient.length > 0) {
      // The parent's minorant often settles a part, at no cost in points.
      double product = Vectors.dot(parent.gradient, centre);
      double inherited =
          parent.offset
              + product
              + region.largestFall(parent.gradient, centre)
              - 1e-14 * Vectors.norm(parent.gradient);
      if (settles(inherited)) {
        closed = Math.min(closed, inherited);
        return OVERHEAD;
      }
    }
    Pose pose = Pose.of(centre, problem.dimension());
    double[] gradient = new double[centre.length];
    double size = region.size();
    double height = cost.minorant(pose, size, gradient) * (1 - 1e-12);
    double lower = best.value() * (1 - 1e-9);
    if (height < lower && cost.value(pose) < lower) {
      best = best.orLower(landscape.descend(pose, Precision.FULL));
    }
    // The slope is a difference of the gradient's entries, and carries their rounding error.
    double rounding = 1e-15 * Vectors.norm(gradient) * size;
    double bound = Math.max(parent.bound, height + region.largestFall(gradient, centre) - rounding);
    Cell cell = new Cell(region, bound, height - Vectors.dot(gradient, centre), gradient);
    if (size < SMALLEST_CELL || settles(bound)) {
      closed = Math.min(closed, bound);
    } else if (open.size() < MAX_OPEN) {
      open.add(cell);
    } else {
      deep.push(cell);
    }
    return OVERHEAD + problem.points();
  }
}
