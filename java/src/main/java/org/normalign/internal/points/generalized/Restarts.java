package org.normalign.internal.points.generalized;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.solver.Aligner;
import org.normalign.internal.points.solver.Alignment;
import org.normalign.internal.points.solver.Settings;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Progress;

/** Moves that leave a local minimum of the alternation. Each tells whether it changed anything. */
final class Restarts {
  private static final int CANDIDATES = 20;

  private Restarts() {}

  /**
   * Gives each set the global search of a pair, unless it fits too closely to have a better pose.
   */
  static boolean bySets(Superimposition superimposition, ProximalStep proximal) {
    double[][] consensus = superimposition.consensus;
    double close = 0.25 * thickness(superimposition);
    Criterion criterion = proximal.criterion();
    double[] changed =
        superimposition.each(
            configuration -> {
              if (Vectors.sum(configuration.distances(consensus)) < close * configuration.count) {
                return 0;
              }
              Problem problem = configuration.problem(consensus);
              Settings settings =
                  Settings.of(
                      criterion,
                      proximal.cutoff() * configuration.pose.scale,
                      superimposition.freedom);
              Alignment other =
                  Progress.unwatched(
                      () -> Aligner.align(problem.a(), problem.b(), problem.weights(), settings));
              double value = criterion.report(proximal.cost(configuration, consensus, 1));
              if (other.value() >= value * (1 - 1e-4) - 1e-8) {
                return 0;
              }
              configuration.move(other.pose());
              return 1;
            },
            true);
    return Vectors.sum(changed) > 0;
  }

  /** The consensus's standard deviation along its thinnest axis. */
  private static double thickness(Superimposition superimposition) {
    int d = superimposition.dimension;
    double[][] points = superimposition.consensus;
    double[][] centred =
        new Problem(points, points, new double[0], superimposition.freedom).balanced(points);
    return Math.sqrt(Math.max(0, SymmetricEigen.least(Rows.gram(centred), d)) / points[0].length);
  }

  /** Under a loss that flattens, a point of the consensus may do better at one set's own point. */
  static boolean byPoints(Superimposition superimposition, ProximalStep proximal) {
    double cutoff = proximal.cutoff();
    int d = superimposition.dimension;
    List<List<double[]>> clouds = new ArrayList<>();
    IntStream.range(0, superimposition.consensus[0].length)
        .forEach(point -> clouds.add(new ArrayList<>()));
    for (Configuration configuration : superimposition.configurations) {
      configuration.alignAsGiven();
      double[][] points = Rows.transpose(configuration.aligned);
      IntStream.range(0, configuration.count)
          .forEach(j -> clouds.get(configuration.set.points()[j]).add(points[j]));
    }
    boolean changed = false;
    double[][] current = Rows.transpose(superimposition.consensus);
    for (int point = 0; point < current.length; point++) {
      Cancellation.check();
      List<double[]> cloud = clouds.get(point);
      double least = cost(cloud, current[point], proximal) * (1 - 1e-6);
      for (double[] candidate : cloud.subList(0, Math.min(CANDIDATES, cloud.size()))) {
        double cost = cost(cloud, candidate, proximal);
        if (cost < least - 1e-6 * cutoff * cutoff) {
          least = cost;
          changed = true;
          for (int i = 0; i < d; i++) {
            superimposition.consensus[i][point] = candidate[i];
          }
        }
      }
    }
    return changed;
  }

  private static double cost(List<double[]> cloud, double[] centre, ProximalStep proximal) {
    double[][] residuals = Rows.relative(Rows.transpose(cloud.toArray(double[][]::new)), centre, 1);
    return proximal.criterion().cost(residuals, new double[0], proximal.cutoff());
  }
}
