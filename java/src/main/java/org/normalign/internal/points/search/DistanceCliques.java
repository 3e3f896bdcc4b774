package org.normalign.internal.points.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Streams;

/**
 * Finds points that keep their distances from each other, up to a scale. Inliers do so whatever the
 * rotation, so two of them pick out the rest, in any dimension.
 */
final class DistanceCliques {
  /** The comparisons of two distances that a search for cliques may make. */
  private static final double BUDGET = 4e8;

  private static final int PROBES = 24;

  private final Problem sample;
  private final int size;

  /** Distances from each point, and in the last row from the origin. Filled when first needed. */
  private final double[][] targets;

  private final double[][] sources;
  private final double[] misfits;
  private final UniformRandomProvider random = Streams.fixed(1);
  private double work;

  DistanceCliques(Problem sample) {
    this.sample = sample;
    size = sample.points();
    targets = new double[size + 1][];
    sources = new double[size + 1][];
    misfits = new double[size];
  }

  private void measure(int anchor) {
    if (targets[anchor] == null) {
      Cancellation.check();
      targets[anchor] = distancesFrom(sample.a(), anchor);
      sources[anchor] = distancesFrom(sample.b(), anchor);
    }
  }

  private double[] distancesFrom(double[][] rows, int anchor) {
    double[] out = new double[size];
    for (double[] row : rows) {
      double from = anchor < size ? row[anchor] : 0;
      for (int k = 0; k < size; k++) {
        out[k] += (row[k] - from) * (row[k] - from);
      }
    }
    for (int k = 0; k < size; k++) {
      out[k] = Math.sqrt(out[k]);
    }
    return out;
  }

  /** The scale that a pair implies: not positive and finite if either side has them as one. */
  private double scale(int i, int j) {
    measure(i);
    return sample.freedom().scales() ? targets[i][j] / sources[i][j] : 1;
  }

  /** Leaves in the misfits how far each point is from keeping its distances from these two. */
  private void compare(int i, int j, double scale) {
    Arrays.fill(misfits, 0);
    for (int anchor : sample.freedom().translates() ? new int[] {i, j} : new int[] {i, j, size}) {
      measure(anchor);
      double[] target = targets[anchor];
      double[] source = sources[anchor];
      for (int k = 0; k < size; k++) {
        misfits[k] = Math.max(misfits[k], Math.abs(target[k] - scale * source[k]));
      }
    }
    work += size;
  }

  /** With no cutoff to go by: for the few pairs that others agree with best, that many others. */
  List<int[]> cores(int count, int wanted) {
    record Core(double misfit, int[] points) {}
    List<Core> found = new ArrayList<>();
    int[] weighted = drawByWeight(2 * Math.min(300, size * size));
    for (int trial = 0; trial < weighted.length; trial += 2) {
      double scale = scale(weighted[trial], weighted[trial + 1]);
      if (weighted[trial] != weighted[trial + 1] && scale > 0 && Double.isFinite(scale)) {
        compare(weighted[trial], weighted[trial + 1], scale);
        double limit = new Percentile().evaluate(misfits, 100.0 * count / size);
        found.add(new Core(limit / scale, within(limit)));
      }
    }
    return found.stream()
        .sorted(Comparator.comparingDouble(Core::misfit))
        .limit(wanted)
        .map(Core::points)
        .filter(points -> points.length > 0)
        .toList();
  }

  private int[] drawByWeight(int count) {
    double[] weights = IntStream.range(0, size).mapToDouble(sample::weight).toArray();
    return GuideTableDiscreteSampler.of(random, weights).samples(count).toArray();
  }

  private int[] within(double limit) {
    int[] points = new int[size];
    int count = 0;
    for (int k = 0; k < size; k++) {
      if (misfits[k] <= limit) {
        points[count++] = k;
      }
    }
    return Arrays.copyOf(points, count);
  }

  /**
   * Hands over sets of points that all keep their distances to within twice the cutoff. It tries
   * pairs until one of two inliers has very likely come up.
   *
   * @param known the number of inliers found so far
   * @param judge takes a set, and returns the number of inliers of the motion that fits it
   */
  void cliques(double cutoff, int known, ToIntFunction<int[]> judge) {
    int best = known;
    work = 0;
    for (long trial = 0; work < BUDGET && trial < trials(best); trial++) {
      int i = random.nextInt(size);
      int j = random.nextInt(size);
      double scale = scale(i, j);
      work += 20;
      if (i != j && scale > 0 && Math.abs(targets[i][j] - scale * sources[i][j]) <= 2 * cutoff) {
        Cancellation.check();
        compare(i, j, scale);
        int least = Math.max(Math.min(size, sample.dimension()), best + 1);
        int[] clique = narrow(within(2 * cutoff), scale, 2 * cutoff, least);
        if (clique.length >= least) {
          work += (8.0 * size + 5000) * sample.dimension();
          best = Math.max(best, judge.applyAsInt(clique));
        }
      }
    }
  }

  /** Enough for 20 pairs of any larger set of inliers, as a short pair misjudges the scale. */
  private double trials(int best) {
    return best >= size ? 0 : 20.0 * size * size / Math.max(6, best * (best + 1.0));
  }

  /** Keeps the points that agree with the best-connected one, again and again. */
  private int[] narrow(int[] start, double scale, double slack, int least) {
    int[] points = start;
    for (int fixed = 0; fixed < Math.min(points.length, 12) && points.length >= least; fixed++) {
      int[] votes = new int[points.length];
      int stride = Math.max(1, points.length / PROBES);
      for (int probe = 0; probe < points.length; probe += stride) {
        measure(points[probe]);
        for (int k = fixed; k < points.length; k++) {
          votes[k] += agree(points[probe], points[k], scale, slack) ? 1 : 0;
        }
        work += 2 * points.length;
      }
      int top = fixed;
      for (int k = fixed; k < points.length; k++) {
        top = votes[k] > votes[top] ? k : top;
      }
      int anchor = points[top];
      points[top] = points[fixed];
      points[fixed] = anchor;
      measure(anchor);
      points = Arrays.stream(points).filter(point -> agree(anchor, point, scale, slack)).toArray();
    }
    return points;
  }

  private boolean agree(int anchor, int point, double scale, double slack) {
    return Math.abs(targets[anchor][point] - scale * sources[anchor][point]) <= slack;
  }
}
