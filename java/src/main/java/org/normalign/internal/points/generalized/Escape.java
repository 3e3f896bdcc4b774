package org.normalign.internal.points.generalized;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.cost.Loss;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.solver.Aligner;
import org.normalign.internal.points.solver.Alignment;
import org.normalign.internal.points.solver.Settings;
import org.normalign.internal.runtime.Cancellation;

/** Moves that leave a local minimum of the alternation. Each tells whether it changed anything. */
final class Escape {
  private static final int CANDIDATES = 20;

  private Escape() {}

  /**
   * Gives each set the global search of a pair, unless it fits too closely to have a better pose.
   */
  static boolean bySets(Assembly assembly, Cleaner cleaner) {
    double[][] consensus = assembly.consensus;
    double close = 0.25 * thickness(assembly);
    Criterion criterion = cleaner.criterion();
    double[] changed =
        assembly.each(
            member -> {
              if (Vectors.sum(member.distances(consensus)) < close * member.count) {
                return 0;
              }
              Problem problem = member.problem(consensus);
              Settings settings =
                  Settings.of(criterion, cleaner.cutoff() * member.pose.scale, assembly.freedom);
              Alignment other =
                  Aligner.align(problem.a(), problem.b(), problem.weights(), settings);
              double value = criterion.report(cleaner.cost(member, consensus, 1));
              if (other.value() >= value * (1 - 1e-4) - 1e-8) {
                return 0;
              }
              member.move(other.pose());
              return 1;
            },
            true);
    return Vectors.sum(changed) > 0;
  }

  /** The consensus's standard deviation along its thinnest axis. */
  private static double thickness(Assembly assembly) {
    int d = assembly.dimension;
    double[][] points = assembly.consensus;
    double[][] centred =
        new Problem(points, points, new double[0], assembly.freedom).balanced(points);
    return Math.sqrt(Math.max(0, SymmetricEigen.least(Rows.gram(centred), d)) / points[0].length);
  }

  /** Under a loss that flattens, a point of the consensus may do better at one set's own point. */
  static boolean byPoints(Assembly assembly, Loss loss, double cutoff) {
    int d = assembly.dimension;
    List<List<double[]>> votes = new ArrayList<>();
    IntStream.range(0, assembly.consensus[0].length).forEach(point -> votes.add(new ArrayList<>()));
    for (Member member : assembly.members) {
      member.votePlainly();
      double[][] points = Rows.transpose(member.vote);
      IntStream.range(0, member.count)
          .forEach(j -> votes.get(member.set.points()[j]).add(points[j]));
    }
    boolean changed = false;
    double[][] current = Rows.transpose(assembly.consensus);
    for (int point = 0; point < current.length; point++) {
      Cancellation.check();
      List<double[]> cloud = votes.get(point);
      double least = cost(cloud, current[point], loss, cutoff) * (1 - 1e-6);
      for (double[] candidate : cloud.subList(0, Math.min(CANDIDATES, cloud.size()))) {
        double cost = cost(cloud, candidate, loss, cutoff);
        if (cost < least - 1e-6 * cutoff * cutoff) {
          least = cost;
          changed = true;
          for (int i = 0; i < d; i++) {
            assembly.consensus[i][point] = candidate[i];
          }
        }
      }
    }
    return changed;
  }

  private static double cost(List<double[]> cloud, double[] centre, Loss loss, double cutoff) {
    double[] squares = new double[cloud.size()];
    for (int k = 0; k < squares.length; k++) {
      for (int i = 0; i < centre.length; i++) {
        squares[k] += (cloud.get(k)[i] - centre[i]) * (cloud.get(k)[i] - centre[i]);
      }
    }
    double[] losses = new double[squares.length];
    loss.apply(squares, losses, cutoff, 0);
    return Vectors.sum(losses);
  }
}
