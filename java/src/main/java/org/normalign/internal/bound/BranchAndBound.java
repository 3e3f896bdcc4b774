package org.normalign.internal.bound;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import org.normalign.internal.cost.Landscape;
import org.normalign.internal.cost.Minorant;
import org.normalign.internal.cost.Precision;
import org.normalign.internal.group.Descent;
import org.normalign.internal.group.Orthogonals;
import org.normalign.internal.group.Pose;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.problem.Problem;
import org.normalign.internal.runtime.Cancellation;

/**
 * A lower bound over all of O(2) or O(3), by splitting cubes of rotation vectors. Every rotation of
 * a cube is within its half diagonal of the centre's (Hartley and Kahl), and the centre's minorant
 * has a closed-form least value over that ball, exact to second order.
 */
public final class BranchAndBound {
  private static final double MAX_CELLS = 1.5e6;
  private static final double MAX_POINT_VISITS = 5e8;

  /** Below this, the cost of an exact fit is rounding error and splitting tells nothing. */
  private static final double SMALLEST_CELL = 1e-14;

  private record Cell(double[] centre, double half, boolean reflects, double bound) {}

  private final Problem problem;
  private final Minorant cost;
  private final Landscape landscape;
  private final DoubleUnaryOperator enough;
  private final int dimension;
  private final double[] gradient;
  private final double[] moment;
  private final SymmetricEigen eigen;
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
    dimension = problem.dimension();
    gradient = new double[dimension * dimension];
    moment = new double[dimension * dimension];
    eigen = new SymmetricEigen(dimension);
  }

  /** The best minimum met. */
  public Descent best() {
    return best;
  }

  /** The bound, valid even if the budget of cells runs out first. */
  public double bound(Descent incumbent) {
    best = incumbent;
    int axes = dimension == 2 ? 1 : 3;
    open.add(new Cell(new double[axes], Math.PI, false, 0));
    if (problem.freedom().reflects()) {
      open.add(new Cell(new double[axes], Math.PI, true, 0));
    }
    double budget = Math.max(2000, Math.min(MAX_CELLS, MAX_POINT_VISITS / problem.points()));
    for (int used = 0; used < budget && !open.isEmpty(); used += 1 << axes) {
      Cancellation.check();
      if (settles(open.peek().bound)) {
        break;
      }
      Cell parent = open.remove();
      for (int corner = 0; corner < 1 << axes; corner++) {
        double[] centre = parent.centre.clone();
        for (int k = 0; k < axes; k++) {
          centre[k] += ((corner >> k & 1) - 0.5) * parent.half;
        }
        visit(centre, parent);
      }
    }
    return open.isEmpty() ? closed : Math.min(closed, open.peek().bound);
  }

  /** The floor is for all-zero data, whose robust cost is not quite 0. */
  private boolean settles(double bound) {
    return bound >= enough.applyAsDouble(best.value()) - 1e-140;
  }

  private void visit(double[] centre, Cell parent) {
    double half = parent.half / 2;
    double radius = Math.sqrt(centre.length) * half;
    if (Vectors.norm(centre) - radius > Math.PI) {
      return;
    }
    double[] rotation = Orthogonals.exp(centre);
    Pose pose =
        Pose.of(parent.reflects ? Orthogonals.mirror(rotation, dimension) : rotation, dimension);
    double height = cost.minorant(pose, gradient);
    if (height < best.value() * (1 - 1e-9)) {
      best = best.orLower(landscape.descend(pose, Precision.FULL));
    }
    double bound = Math.max(parent.bound, height * (1 - 1e-12) + largestFall(rotation, radius));
    if (half < SMALLEST_CELL || settles(bound)) {
      closed = Math.min(closed, bound);
    } else {
      open.add(new Cell(centre, half, parent.reflects, bound));
    }
  }

  /** Bounds {@code <G W', R - I>}, where {@code R - I = sin(t) K + (1 - cos(t)) K^2}. */
  private double largestFall(double[] rotation, double radius) {
    int d = dimension;
    Squares.multiplyTransposed(gradient, rotation, moment, d);
    double squaredSlope = 0;
    double trace = 0;
    for (int i = 0; i < d; i++) {
      trace += moment[i * d + i];
      for (int j = 0; j < i; j++) {
        double skew = moment[i * d + j] - moment[j * d + i];
        squaredSlope += skew * skew;
        moment[i * d + j] -= skew / 2;
        moment[j * d + i] = moment[i * d + j];
      }
    }
    double curvature = -trace;
    if (d == 3) {
      double[] values = eigen.decompose(moment).values;
      curvature += Math.min(values[0], Math.min(values[1], values[2]));
    }
    double slope = Math.sqrt(squaredSlope);
    double angle = Math.min(radius, Math.atan2(slope, curvature));
    double halfSine = Math.sin(angle / 2);
    return -slope * Math.sin(angle) + 2 * curvature * halfSine * halfSine;
  }
}
