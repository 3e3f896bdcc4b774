package org.normalign.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.CombinationSampler;
import org.normalign.internal.cost.CutoffLoss;
import org.normalign.internal.cost.PointCost;
import org.normalign.internal.group.Cost;
import org.normalign.internal.group.Pose;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.problem.LeastSquares;
import org.normalign.internal.problem.Problem;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Streams;

/** Finds the points that agree on one motion, when most may not. Works on a bounded sample. */
public final class Consensus {
  private static final int SAMPLE = 2000;
  private static final int KEPT = 8;

  private final Problem sample;
  private final List<Pose> guesses = new ArrayList<>();

  /** Guesses from fits of the fewest points that fix a motion, and from the poses given. */
  public Consensus(Problem problem, List<Pose> given) {
    int n = problem.points();
    UniformRandomProvider random = Streams.fixed(0);
    sample =
        n <= SAMPLE ? problem : problem.select(new CombinationSampler(random, n, SAMPLE).sample());
    guesses.addAll(given);
    int d = problem.dimension();
    int size =
        Math.min(sample.points(), Math.max(1, d - 1) + (problem.freedom().translates() ? 1 : 0));
    CombinationSampler subsets = new CombinationSampler(random, sample.points(), size);
    for (int k = 0; k < Math.min(600, 100_000 / (d * d)); k++) {
      LeastSquares fit = new LeastSquares(sample.select(subsets.sample()));
      guesses.add(fit.within(false));
      if (problem.freedom().reflects()) {
        guesses.add(fit.within(true));
      }
    }
  }

  /** The best few guesses under a loss. */
  public List<Pose> starts(CutoffLoss loss, double cutoff) {
    return best(new PointCost(sample, loss, cutoff), KEPT);
  }

  private List<Pose> best(Cost cost, int count) {
    double[] values = guesses.stream().mapToDouble(cost::value).toArray();
    return Arrays.stream(ascending(values)).limit(count).mapToObj(guesses::get).toList();
  }

  /** The default cutoff: a multiple of the inliers' standard deviation, for Gaussian noise. */
  public double cutoff(CutoffLoss loss) {
    int d = sample.dimension();
    double radius = CutoffLoss.gaussianRadius(d, CutoffLoss.COVERAGE);
    double floor = 1e-9 * Math.max(Rows.maxAbs(sample.a()), 1e-100);
    return Math.max(floor, loss.cutoffMultiple(d) * deviation(radius));
  }

  /**
   * Least trimmed squares finds a core of agreeing points, which then takes in each next point that
   * lies within {@code radius} standard deviations.
   */
  private double deviation(double radius) {
    int n = sample.points();
    int d = sample.dimension();
    double fitted = sample.chart().size() / (double) d;
    int core = Math.min(n, Math.max(n / 5, Math.min((int) (n + fitted) / 2 + 1, 8 * d)));
    Cost trimmed = pose -> sumOfSmallest(pose, core);
    Pose pose =
        best(trimmed, KEPT).stream()
            .map(start -> concentrate(start, core))
            .min(Comparator.comparingDouble(trimmed::value))
            .orElseThrow();
    int size = core;
    while (true) {
      double[] distances = sample.distances(pose);
      Arrays.sort(distances);
      double sum = sumOfSmallest(pose, size);
      int before = size;
      while (size < n
          && distances[size] <= radius * leeway(size, fitted) * spread(sum, size, fitted)) {
        sum += distances[size] * distances[size];
        size++;
      }
      if (size == before) {
        return spread(sum, size, fitted);
      }
      pose = concentrate(pose, size);
    }
  }

  private double spread(double sumOfSquares, int size, double fitted) {
    return Math.sqrt(sumOfSquares / (sample.dimension() * Math.max(1, size - fitted)));
  }

  /** A small core is tighter than the noise, by luck and by fitting. */
  private double leeway(int size, double fitted) {
    return 1 + 8 / (sample.dimension() * Math.max(1, size - fitted));
  }

  private Pose concentrate(Pose start, int size) {
    Pose pose = start;
    for (int step = 0; step < 5; step++) {
      int[] nearest = Arrays.copyOf(ascending(sample.distances(pose)), size);
      pose = new LeastSquares(sample.select(nearest)).within(pose.reflects());
    }
    return pose;
  }

  private double sumOfSmallest(Pose pose, int count) {
    Cancellation.check();
    double[] distances = sample.distances(pose);
    Arrays.sort(distances);
    double[] smallest = Arrays.copyOf(distances, count);
    return Vectors.dot(smallest, smallest);
  }

  private static int[] ascending(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> values[k]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
