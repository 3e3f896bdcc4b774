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
final class Start {
  private Start() {}

  /** Fits the sets in a chain from the one of this rank, and takes their points' medians. */
  static void from(Assembly assembly, int rank, Function<Problem, Pose> fit) {
    int d = assembly.dimension;
    double[][] consensus = assembly.consensus;
    int[] order = new int[assembly.preferred.length];
    Arrays.setAll(order, k -> assembly.preferred[(k + rank) % order.length]);
    List<PointSet> sets = assembly.given.stream().map(member -> member.set).toList();
    boolean[] covered = new boolean[consensus[0].length];
    for (int k : Overlap.chain(sets, order, covered.length, assembly.freedom)) {
      Cancellation.check();
      Member member = assembly.given.get(k);
      int[] points = member.set.points();
      int[] shared = IntStream.range(0, points.length).filter(j -> covered[points[j]]).toArray();
      member.move(
          shared.length == 0
              ? Pose.of(Squares.identity(d), d)
              : fit.apply(member.problem(consensus).select(shared)));
      member.votePlainly();
      for (int j = 0; j < points.length; j++) {
        for (int i = 0; i < d && !covered[points[j]]; i++) {
          consensus[i][points[j]] = member.vote[i][j];
        }
        covered[points[j]] = true;
      }
    }
    List<Member> members = assembly.members;
    Arrays.setAll(
        consensus,
        i -> assembly.medians(members, members.stream().map(member -> member.vote[i]).toList()));
    assembly.fixSize();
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
    double ratio =
        Rows.norm(problem.balanced(problem.a())) / Rows.norm(problem.balanced(problem.b()));
    pose.scale = problem.freedom().scales() && Double.isFinite(ratio) ? ratio : 1;
    return pose;
  }
}
