package org.normalign.internal.points.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.normalign.internal.networks.graph.DotProductModel;
import org.normalign.internal.networks.graph.DrawEmbedder;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.cost.Landscape;
import org.normalign.internal.points.cost.PointCost;
import org.normalign.internal.points.cost.Precision;
import org.normalign.internal.points.cost.RobustLandscape;
import org.normalign.internal.points.cost.SpectralCost;
import org.normalign.internal.points.orthogonal.Cost;
import org.normalign.internal.points.orthogonal.Ltmads;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.runtime.Streams;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Each default local solver against LTMADS on the plain cost of 1000 points in three dimensions.
 */
@State(Scope.Thread)
public class SolverBenchmark {
  private static final int PROBLEMS = 16;

  @Param({"spectral", "robust"})
  String norm;

  private final List<Problem> problems = new ArrayList<>();
  private int counter;

  /**
   * The problems are pairs of embedded sparse graphs. Refuses to time a solver that ends higher.
   */
  @Setup
  public void prepare() {
    double[][] positions = new double[1][1000];
    Arrays.fill(positions[0], Math.sqrt(0.007));
    DotProductModel model = new DotProductModel(positions);
    DrawEmbedder embedder = new DrawEmbedder(1000, 3, 4000, 1e7);
    for (int k = 0; k < PROBLEMS; k++) {
      embedder.draw(model, Streams.of(1, k, 0));
      double[][] a = embedder.embed();
      embedder.draw(model, Streams.of(1, k, 1));
      problems.add(new Problem(a, embedder.embed(), new double[0], Freedom.ORTHOGONAL));
    }
    for (Problem problem : problems) {
      double excess = byDefault(problem) / byLtmads(problem) - 1;
      if (excess > 1e-12) {
        throw new IllegalStateException("the default solver ended higher by " + excess);
      }
    }
  }

  private static Pose frobenius(Problem problem) {
    return Pose.of(new LeastSquares(problem).axes().polar(), 3);
  }

  private double byDefault(Problem problem) {
    Problem own = norm.equals("spectral") ? problem.compressed() : problem;
    Landscape landscape =
        norm.equals("spectral")
            ? new SpectralCost(own, Criterion.ITERATIONS)
            : new RobustLandscape(own, Criterion.ITERATIONS);
    return landscape.descend(frobenius(own), Precision.FULL).value();
  }

  private double byLtmads(Problem problem) {
    Cost cost =
        norm.equals("spectral")
            ? new SpectralCost(problem, 1)
            : new PointCost(problem, Criteria.ROBUST, 0);
    return new Ltmads(cost, problem.chart()).descend(frobenius(problem), 1e-10, 500).value();
  }

  @Benchmark
  public double defaultSolver() {
    return byDefault(problems.get(counter++ % PROBLEMS));
  }

  @Benchmark
  public double ltmads() {
    return byLtmads(problems.get(counter++ % PROBLEMS));
  }
}
