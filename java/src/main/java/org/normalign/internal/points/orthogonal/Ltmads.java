package org.normalign.internal.points.orthogonal;

import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Streams;

/**
 * Lower-triangular mesh adaptive direct search (Audet and Dennis; on manifolds, Dreisigmeyer), as
 * in section 3 of the paper. It needs only values of the cost. Its directions come from a fixed
 * stream, so it is deterministic.
 */
public final class Ltmads {
  /** A quarter of the injectivity radius, as an angle. */
  private static final double MESH_SCALE = Math.PI / 4;

  private final Cost cost;
  private final Chart chart;
  private final UniformRandomProvider random = Streams.fixed(0);
  private final Map<Integer, double[]> leadDirections = new HashMap<>();
  private Pose pose;
  private Pose trial;
  private double value;

  /** A search of this cost. Each further descent polls new directions. */
  public Ltmads(Cost cost, Chart chart) {
    this.cost = cost;
    this.chart = chart;
  }

  /** Descends until the poll size is below {@code smallestPoll} or the iterations run out. */
  public Descent descend(Pose start, double smallestPoll, int maxIterations) {
    pose = start.copy();
    trial = start.copy();
    value = cost.value(pose);
    leadDirections.clear();
    int level = 0; // The mesh size is 4^-level and the poll size 2^-level.
    for (int iteration = 0; iteration < maxIterations; iteration++) {
      Cancellation.check();
      if (chart.size() == 0 || Math.scalb(1.0, -level) < smallestPoll) {
        return new Descent(pose, value, Stop.POLL_SIZE);
      }
      if (!poll(level)) {
        level++;
      } else if (level > 1) {
        level--;
      }
    }
    return new Descent(pose, value, Stop.ITERATION_LIMIT);
  }

  private boolean poll(int level) {
    double mesh = MESH_SCALE * Math.scalb(1.0, -2 * level);
    for (double[] direction : directions(level)) {
      for (int sign = 1; sign >= -1; sign -= 2) {
        if (tryStep(direction, sign * mesh)) {
          tryStep(direction, 4 * sign * mesh);
          return true;
        }
      }
    }
    return false;
  }

  private boolean tryStep(double[] direction, double length) {
    chart.move(pose, direction, length, trial);
    double tried = cost.value(trial);
    if (!(tried < value)) {
      return false;
    }
    Pose spare = pose;
    pose = trial;
    trial = spare;
    value = tried;
    return true;
  }

  /** An integer basis: this level's lead direction and a permuted lower-triangular rest. */
  private double[][] directions(int level) {
    int size = chart.size();
    double[] lead =
        leadDirections.computeIfAbsent(level, key -> column(level, permutation(size), 0));
    int[] rows = permutation(size);
    for (int k = 1; k < size; k++) {
      if (Math.abs(lead[rows[k]]) > Math.abs(lead[rows[0]])) {
        int row = rows[0];
        rows[0] = rows[k];
        rows[k] = row;
      }
    }
    double[][] basis = new double[size][];
    int[] order = permutation(size);
    for (int k = 0; k < size; k++) {
      basis[order[k]] = k == 0 ? lead : column(level, rows, k);
    }
    return basis;
  }

  private double[] column(int level, int[] rows, int pivot) {
    long bound = 1L << level;
    double[] column = new double[rows.length];
    column[rows[pivot]] = (double) (random.nextBoolean() ? bound : -bound);
    for (int k = pivot + 1; k < rows.length; k++) {
      column[rows[k]] = (double) random.nextLong(1 - bound, bound);
    }
    return column;
  }

  private int[] permutation(int size) {
    int[] order = PermutationSampler.natural(size);
    PermutationSampler.shuffle(random, order);
    return order;
  }
}
