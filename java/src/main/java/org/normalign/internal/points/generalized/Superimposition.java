package org.normalign.internal.points.generalized;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Extent;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.runtime.Workers;

/**
 * The sets and their consensus, as they stand. Sums run in an order that the input's does not set.
 */
final class Superimposition {
  /** Below this many numbers, handing work to threads takes longer than doing it. */
  private static final int LEAST_FOR_THREADS = 20_000;

  final Freedom freedom;
  final int dimension;
  final double[][] consensus;

  /** The configurations, as the sets were given. */
  final List<Configuration> given = new ArrayList<>();

  /** The configurations with the most points first, and among those the most typical. */
  final List<Configuration> configurations;

  /** The size, in the input's units, of one unit of the consensus. */
  final double unit;

  private final int threads;
  final int[] preferred;
  final boolean plain;

  /** {@code plain} is for least squares, which weighs each set by its root mean square size. */
  Superimposition(List<PointSet> sets, int points, Freedom freedom, boolean plain, int threads) {
    this.freedom = freedom;
    this.plain = plain;
    this.threads = threads;
    dimension = sets.get(0).x().length;
    consensus = new double[dimension][points];
    List<Extent> extents =
        sets.stream()
            .map(set -> Extent.of(set.x(), set.weights(), freedom.translates(), plain))
            .toList();
    double[] sizes = extents.stream().mapToDouble(Extent::size).toArray();
    Overlap.requireSize(sizes, freedom);
    double usual = Vectors.median(sizes);
    unit = usual > 0 ? usual : Math.max(Vectors.maxAbs(sizes), 1e-100);
    for (int k = 0; k < sizes.length; k++) {
      given.add(
          new Configuration(
              sets.get(k), extents.get(k).centre(), freedom.scales() ? sizes[k] : unit, freedom));
    }
    preferred = typicalFirst();
    configurations = Arrays.stream(preferred).mapToObj(given::get).toList();
  }

  /** Distances from the centre do not depend on the pose, so they can rank the sets beforehand. */
  private int[] typicalFirst() {
    List<double[]> radii =
        given.stream().map(configuration -> Rows.columnNorms(configuration.set.x())).toList();
    double[] usual = medians(given, radii);
    double[] oddness = new double[given.size()];
    for (int k = 0; k < oddness.length; k++) {
      for (int j = 0; j < given.get(k).count; j++) {
        oddness[k] += Math.abs(radii.get(k)[j] - usual[given.get(k).set.points()[j]]);
      }
    }
    return IntStream.range(0, oddness.length)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(k -> -given.get(k).count)
                .thenComparingDouble(k -> oddness[k])
                .thenComparing(k -> radii.get(k), Arrays::compare))
        .mapToInt(k -> k)
        .toArray();
  }

  /** For each point, the median of the values that these configurations give it. */
  double[] medians(List<Configuration> among, List<double[]> values) {
    int[] counts = new int[consensus[0].length];
    double[][] byPoint = new double[counts.length][among.size()];
    for (int k = 0; k < among.size(); k++) {
      int[] points = among.get(k).set.points();
      for (int j = 0; j < points.length; j++) {
        byPoint[points[j]][counts[points[j]]++] = values.get(k)[j];
      }
    }
    return IntStream.range(0, counts.length)
        .mapToDouble(
            point ->
                counts[point] == 0
                    ? 0
                    : Vectors.median(Arrays.copyOf(byPoint[point], counts[point])))
        .toArray();
  }

  /** Does light work on each configuration, on threads. */
  void forEach(Consumer<Configuration> work) {
    each(
        configuration -> {
          work.accept(configuration);
          return 0;
        },
        false);
  }

  /** Does heavy work on some of them. */
  void forEach(List<Configuration> some, Consumer<Configuration> work) {
    Workers.forEach(some.size(), threads, () -> k -> work.accept(some.get(k)));
  }

  /**
   * Whether a round is so dear that further starts, and the last digits, are not worth their time.
   */
  boolean isLarge() {
    return dimension >= 16
        && (double) configurations.size() * consensus[0].length * dimension * dimension > 1e8;
  }

  /** Works out a number for each configuration, on threads. */
  double[] each(ToDoubleFunction<Configuration> work, boolean heavy) {
    double[] out = new double[configurations.size()];
    boolean large = (long) out.length * dimension * consensus[0].length >= LEAST_FOR_THREADS;
    int batch = heavy ? 1 : 1 + out.length / 32;
    Workers.forEach(
        (out.length + batch - 1) / batch,
        heavy || large ? threads : 1,
        () ->
            part -> {
              for (int k = part * batch; k < Math.min(out.length, (part + 1) * batch); k++) {
                out[k] = work.applyAsDouble(configurations.get(k));
              }
            });
    return out;
  }

  /**
   * Makes the consensus the mean of the aligned sets, and returns how far a coordinate moved at
   * most.
   */
  double average() {
    double moved =
        mean(
            configuration -> plain ? configuration.pose.scale * configuration.pose.scale : 1,
            false);
    fixSize();
    return moved;
  }

  /** The same, with each point weighed as in its set's reweighted fit. */
  double reweightedAverage() {
    double moved = mean(configuration -> 1, true);
    fixSize();
    return moved;
  }

  double mean(ToDoubleFunction<Configuration> weights, boolean pulled) {
    double[][] sums = new double[dimension][consensus[0].length];
    double[] totals = new double[consensus[0].length];
    for (Configuration configuration : configurations) {
      configuration.addTo(weights.applyAsDouble(configuration), pulled, sums, totals);
    }
    double moved = 0;
    for (int i = 0; i < dimension; i++) {
      for (int point = 0; point < totals.length; point++) {
        double mean = totals[point] > 0 ? sums[i][point] / totals[point] : 0;
        moved = Math.max(moved, Math.abs(mean - consensus[i][point]));
        consensus[i][point] = mean;
      }
    }
    return moved;
  }

  /** Moves the consensus to one aligned set, at the points that it has. */
  void follow(Configuration leader) {
    leader.alignAsGiven();
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j < leader.count; j++) {
        consensus[i][leader.set.points()[j]] = leader.aligned[i][j];
      }
    }
  }

  /** The consensus's typical radius. */
  double size() {
    return Math.max(
        1e-100, Extent.of(consensus, new double[0], freedom.translates(), false).size());
  }

  /** What puts the consensus and the poses back as they are now. */
  Runnable mark() {
    double[][] kept = Rows.copy(consensus);
    List<Pose> poses =
        configurations.stream().map(configuration -> configuration.pose.copy()).toList();
    return () -> {
      Arrays.setAll(consensus, i -> kept[i].clone());
      IntStream.range(0, poses.size())
          .forEach(k -> configurations.get(k).pose = poses.get(k).copy());
    };
  }

  /** Sizes the consensus so that the sets' scales, in the input's units, have the median 1. */
  void fixSize() {
    if (freedom.scales()) {
      double factor =
          Vectors.median(
              configurations.stream()
                  .mapToDouble(
                      configuration -> configuration.pose.scale * (configuration.unit / unit))
                  .toArray());
      Rows.scale(factor, consensus);
      configurations.forEach(configuration -> configuration.pose.scale /= factor);
    }
  }
}
