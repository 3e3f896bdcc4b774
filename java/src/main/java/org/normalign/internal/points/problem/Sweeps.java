package org.normalign.internal.points.problem;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.runtime.Cancellation;

/** Sums over the points of a problem, in its {@link Units}, a block at a time and with no copy. */
public final class Sweeps {
  private static final int BLOCK = 512;

  /** Gives each point of a block its weight in a sum. */
  public interface Weigher {
    /** Overwrites out. {@code residuals} is room of the block's size. */
    void weigh(int first, Problem block, double[][] residuals, double[] out);
  }

  private final Units units;
  private final int dimension;
  private final Freedom freedom;
  private final Room full;
  private final Room rest;
  private final double[] part;

  /** Where the last sum was centred. Summing about it keeps the digits of far-off inliers. */
  private double[] targetPivot;

  private double[] sourcePivot;

  private record Room(Problem block, double[][] residuals, double[] weights) {}

  public Sweeps(Units units) {
    this.units = units;
    dimension = units.input().dimension();
    freedom = units.input().freedom();
    int n = units.input().points();
    full = room(n < BLOCK ? 0 : BLOCK);
    rest = room(n % BLOCK);
    part = new double[dimension * dimension];
    targetPivot = new double[dimension];
    sourcePivot = new double[dimension];
  }

  private Room room(int points) {
    return new Room(units.blank(points), new double[dimension][points], new double[points]);
  }

  private void forEach(Weigher weigher, Consumer<Room> task) {
    int n = units.input().points();
    for (int first = 0; first < n; first += BLOCK) {
      Cancellation.check();
      Room room = first + BLOCK <= n ? full : rest;
      Arrays.fill(room.weights, 1);
      weigher.weigh(first, units.load(first, room.block), room.residuals, room.weights);
      if (room.block.weights().length > 0) {
        Vectors.multiply(room.weights, room.block.weights(), room.weights);
      }
      task.accept(room);
    }
  }

  /** Only lets the weigher see every block. */
  public void visit(Weigher weigher) {
    forEach(weigher, room -> {});
  }

  /** The Frobenius problem. */
  public LeastSquares leastSquares() {
    return leastSquares((first, block, residuals, out) -> {}, new double[0]);
  }

  /**
   * The Frobenius problem with the points' weights multiplied by the weigher's.
   *
   * @param scatter unless empty, overwritten with the sum of {@code b b'} about its centre
   */
  public LeastSquares leastSquares(Weigher weigher, double[] scatter) {
    int d = dimension;
    double[] cross = new double[d * d];
    double[] targets = new double[d];
    double[] sources = new double[d];
    double[] totalAndSize = new double[2];
    Arrays.fill(scatter, 0);
    forEach(
        weigher,
        room -> {
          double[][] weighted = room.residuals;
          totalAndSize[0] += Vectors.sum(room.weights);
          for (int i = 0; i < d; i++) {
            if (freedom.translates()) {
              targets[i] += Vectors.dot(room.weights, less(targetPivot[i], room.block.a()[i]));
              sources[i] += Vectors.dot(room.weights, less(sourcePivot[i], room.block.b()[i]));
            }
            Vectors.multiply(room.block.b()[i], room.weights, weighted[i]);
            totalAndSize[1] += freedom.scales() ? Vectors.dot(weighted[i], room.block.b()[i]) : 0;
          }
          addCross(room.block.a(), weighted, cross);
          if (scatter.length > 0) {
            addCross(room.block.b(), weighted, scatter);
          }
        });
    double total = totalAndSize[0] + Double.MIN_NORMAL;
    for (int k = 0; k < cross.length && freedom.translates(); k++) {
      cross[k] -= targets[k / d] / total * sources[k % d];
      if (scatter.length > 0) {
        scatter[k] -= sources[k / d] / total * sources[k % d];
      }
    }
    targetPivot = moved(targetPivot, targets, total);
    sourcePivot = moved(sourcePivot, sources, total);
    return new LeastSquares(
        freedom,
        targetPivot,
        sourcePivot,
        cross,
        totalAndSize[1] - Vectors.dot(sources, sources) / total);
  }

  private static double[] less(double pivot, double[] row) {
    for (int k = 0; k < row.length; k++) {
      row[k] -= pivot;
    }
    return row;
  }

  private static double[] moved(double[] pivot, double[] sums, double total) {
    double[] out = pivot.clone();
    Vectors.addScaled(1 / total, sums, out);
    return out;
  }

  private void addCross(double[][] a, double[][] b, double[] sum) {
    Rows.cross(a, b, part);
    Vectors.addScaled(1, part, sum);
  }

  /**
   * As {@link Problem#compressed}, from a Gram matrix; nothing if that is too near singular. It is
   * the Gram matrix of the residuals at a close fit, which keeps the digits of a near-exact one.
   */
  public Optional<Problem> compressed(Pose fit) {
    int d = dimension;
    double[] gram = new double[4 * d * d];
    double[] piece = new double[gram.length];
    forEach(
        (first, block, residuals, out) -> fit.residuals(block.a(), block.b(), residuals),
        room -> {
          double[][] both = Rows.stack(room.block.b(), room.residuals);
          if (room.block.weights().length > 0) {
            Arrays.setAll(room.weights, k -> Math.sqrt(room.weights[k]));
            Arrays.stream(both).forEach(row -> Vectors.multiply(row, room.weights, row));
          }
          Rows.cross(both, both, piece);
          Vectors.addScaled(1, piece, gram);
        });
    return Squares.cholesky(gram, 2 * d)
        .filter(
            factor ->
                IntStream.range(0, 2 * d)
                    .map(i -> i * (2 * d + 1))
                    .allMatch(at -> factor[at] * factor[at] > 1e-12 * gram[at]))
        .map(
            factor -> {
              double[][] rows = Rows.split(factor, 2 * d);
              double[][] b = Arrays.copyOfRange(rows, 0, d);
              double[][] a = Arrays.copyOfRange(rows, d, 2 * d);
              Rows.addTransformed(
                  Arrays.stream(fit.rotation).map(x -> x * fit.scale).toArray(), b, a);
              return new Problem(
                  a, b, new double[0], new Freedom(freedom.reflects(), freedom.scales(), false));
            });
  }
}
