package org.normalign.internal.points.generalized;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Extent;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.runtime.Cancellation;

/** A first consensus, which outliers do not lead. */
final class InitialConsensus {
  private InitialConsensus() {}

  /**
   * Fits the sets in a chain from the one of this rank, and takes their points' medians. Large
   * least-squares fits follow the running mean instead.
   */
  static void from(Superimposition superimposition, int rank, Function<Problem, Pose> fit) {
    int d = superimposition.dimension;
    double[][] consensus = superimposition.consensus;
    int[] order = new int[superimposition.preferred.length];
    Arrays.setAll(order, k -> superimposition.preferred[(k + rank) % order.length]);
    List<PointSet> sets =
        superimposition.given.stream().map(configuration -> configuration.set).toList();
    int[] covered = new int[consensus[0].length];
    boolean averages = superimposition.isLarge() && superimposition.plain;
    for (int k : Overlap.chain(sets, order, covered.length, superimposition.freedom)) {
      Cancellation.check();
      Configuration configuration = superimposition.given.get(k);
      int[] points = configuration.set.points();
      int[] shared =
          IntStream.range(0, points.length).filter(j -> covered[points[j]] > 0).toArray();
      Problem problem = configuration.problem(consensus);
      configuration.move(
          shared.length == 0
              ? Pose.of(Squares.identity(d), d)
              : fit.apply(shared.length == points.length ? problem : problem.select(shared)));
      configuration.alignAsGiven();
      double[] shares = new double[points.length];
      for (int j = 0; j < points.length; j++) {
        int before = covered[points[j]]++;
        shares[j] = averages || before == 0 ? 1.0 / (before + 1) : 0;
      }
      for (int i = 0; i < d; i++) {
        double[] row = consensus[i];
        for (int j = 0; j < points.length; j++) {
          row[points[j]] =
              (1 - shares[j]) * row[points[j]] + shares[j] * configuration.aligned[i][j];
        }
      }
    }
    if (averages) {
      superimposition.average();
      return;
    }
    List<Configuration> configurations = superimposition.configurations;
    Arrays.setAll(
        consensus,
        i ->
            superimposition.medians(
                configurations,
                configurations.stream().map(configuration -> configuration.aligned[i]).toList()));
    superimposition.fixSize();
  }

  /** The {@link #plainFit}, with weights that keep a few far points from leading it. */
  static Pose trimmedFit(Problem problem) {
    double[] weights = new double[problem.points()];
    Arrays.setAll(weights, problem::weight);
    for (double[][] side : List.of(problem.a(), problem.b())) {
      Extent extent = Extent.of(side, new double[0], problem.freedom().translates(), false);
      double[] radii = Extent.radii(side, extent.centre());
      for (int k = 0; k < weights.length && extent.size() > 0; k++) {
        weights[k] *= Math.min(1, Math.pow(2.5 * extent.size() / radii[k], 4));
      }
    }
    return plainFit(problem.withWeights(weights));
  }

  /** Least squares, with a scale that a poor match cannot shrink. */
  static Pose plainFit(Problem problem) {
    Pose pose = new LeastSquares(problem).best();
    if (problem.freedom().scales()) {
      double ratio =
          Rows.norm(problem.balanced(problem.a())) / Rows.norm(problem.balanced(problem.b()));
      pose.scale = Double.isFinite(ratio) ? ratio : 1;
    }
    return pose;
  }
}
