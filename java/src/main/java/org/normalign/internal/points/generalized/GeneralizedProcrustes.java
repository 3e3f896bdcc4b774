package org.normalign.internal.points.generalized;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.cost.CutoffLoss;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.orthogonal.Stop;
import org.normalign.internal.points.problem.Extent;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.solver.Settings;
import org.normalign.internal.runtime.Heap;
import org.normalign.internal.runtime.Progress;

/** Runs one fit of many sets from start to finish. docs/many-sets.md gives the method. */
public final class GeneralizedProcrustes {
  private static final int ROUNDS = 10_000;
  private static final int STARTS = 6;
  private static final int FEW_SETS = 20;
  private static final int RESTARTS = 4;
  private static final double ROUGH = 1e-4;

  private final Settings settings;
  private final Criterion criterion;
  private final Superimposition superimposition;
  private final int rounds;
  private ProximalStep proximal;

  private GeneralizedProcrustes(Superimposition superimposition, Settings settings) {
    this.superimposition = superimposition;
    this.settings = settings;
    criterion = settings.criterion();
    rounds = settings.maxIterations() > 0 ? settings.maxIterations() : ROUNDS;
  }

  /**
   * Aligns the sets to their consensus.
   *
   * @param sets each with a row for each coordinate, and NaN for a point that it lacks
   * @param weights one for each point, not all zero, or an empty array
   * @param tolerance the move, relative to the size, at which the last search stops; NaN to choose
   * @throws Overlap.Unplaced if they do not fix each other's poses
   */
  public static Solution align(
      List<double[][]> sets, double[] weights, Settings settings, double tolerance) {
    int points = sets.get(0)[0].length;
    int d = sets.get(0).length;
    Heap.require(d * (sets.size() * (72.0 * points + 40.0 * d) + 200.0 * d));
    double heaviest = weights.length == 0 ? 1 : Vectors.maxAbs(weights);
    double[] shares = Arrays.stream(weights).map(weight -> weight / heaviest).toArray();
    List<PointSet> present = sets.stream().map(set -> PointSet.of(set, shares)).toList();
    // Refuses a set with too few points before anything measures its size.
    Overlap.chain(present, IntStream.range(0, sets.size()).toArray(), points, settings.freedom());
    Superimposition superimposition =
        new Superimposition(
            present,
            points,
            settings.freedom(),
            settings.criterion().hasClosedForm(),
            settings.threads());
    GeneralizedProcrustes analysis = new GeneralizedProcrustes(superimposition, settings);
    return analysis.finish(analysis.search(tolerance), sets, weights, heaviest);
  }

  private Stop search(double tolerance) {
    proximal = new ProximalStep(criterion.hasCutoff() ? Criteria.ROBUST : criterion, Double.NaN);
    chooseStart();
    if (criterion instanceof CutoffLoss loss) {
      settle(1e-8);
      double given = settings.cutoff() / superimposition.unit;
      proximal = new ProximalStep(loss, Double.isNaN(given) ? defaultCutoff(loss) : given);
    }
    if (criterion.flattens() && settings.global()) {
      startFromSets();
    }
    Stop stop = settle(Double.isNaN(tolerance) ? tolerance() : tolerance);
    return stop.converged() && criterion.flattens() && lacksInliers() ? Stop.NO_INLIERS : stop;
  }

  /** Sets that differ much have several local minima, so then more than one start is tried. */
  private void chooseStart() {
    if (superimposition.isLarge()) {
      InitialConsensus.from(superimposition, 0, quickFit());
      return;
    }
    double least = tryStart(0, false);
    if (!settings.global() || noise() < 0.1) {
      return;
    }
    Runnable best = superimposition.mark();
    int count = superimposition.configurations.size();
    // Among few sets each holds the consensus to itself, so only pairs can show a better pose.
    boolean byPairs = count <= FEW_SETS && !criterion.hasClosedForm();
    for (int attempt = 1; attempt < Math.min(STARTS, count) * 2; attempt++) {
      boolean paired = attempt % 2 == 1;
      double cost = paired && !byPairs ? least : tryStart(attempt / 2, paired);
      if (cost < least * (1 - ROUGH)) {
        least = cost;
        best = superimposition.mark();
      }
    }
    best.run();
  }

  /** A loss that flattens may do better to follow a few sets closely than all of them loosely. */
  private void startFromSets() {
    double least = descendRoughly();
    double[] distances = distances();
    if (20 * Arrays.stream(distances).filter(r -> r > proximal.cutoff()).count()
        < distances.length) {
      return;
    }
    Runnable first = superimposition.mark();
    Runnable best = first;
    int count = superimposition.configurations.size();
    for (int rank = 0; rank < (count <= FEW_SETS ? count : STARTS); rank++) {
      first.run();
      superimposition.follow(superimposition.configurations.get(rank));
      double cost = descendRoughly();
      if (cost < least * (1 - ROUGH)) {
        least = cost;
        best = superimposition.mark();
      }
    }
    best.run();
  }

  private double descendRoughly() {
    descend(ROUGH, Math.min(rounds, 300), error -> {});
    return Vectors.sum(
        superimposition.each(
            configuration -> proximal.cost(configuration, superimposition.consensus, 1), false));
  }

  private Function<Problem, Pose> quickFit() {
    return criterion.resistsOutliers() ? InitialConsensus::trimmedFit : InitialConsensus::plainFit;
  }

  private double tryStart(int rank, boolean byPairs) {
    Settings pair = Settings.of(proximal.criterion(), Double.NaN, superimposition.freedom);
    InitialConsensus.from(
        superimposition,
        rank,
        byPairs ? problem -> Template.fit(problem, pair).pose() : quickFit());
    int limit = Math.min(rounds, 300);
    if (!byPairs && !criterion.isPointwise()) {
      // The spectral norm leaves much of the consensus open, and that should stay near the mean.
      new Alternation(superimposition, false).run(ROUGH, limit, error -> {});
    }
    return descendRoughly();
  }

  private Stop settle(double tolerance) {
    for (int restarts = 0;
        restarts < RESTARTS
            && settings.global()
            && !criterion.hasClosedForm()
            && (criterion.flattens() || !superimposition.isLarge());
        restarts++) {
      descend(1e-6, Math.min(rounds, 1000), error -> {});
      boolean moved =
          proximal.criterion().flattens() && Restarts.byPoints(superimposition, proximal);
      if (!Restarts.bySets(superimposition, proximal) && !moved) {
        break;
      }
    }
    return descend(tolerance, rounds, Progress.towards(tolerance));
  }

  private Stop descend(double tolerance, int limit, DoubleConsumer progress) {
    Criterion now = proximal.criterion();
    if (now.hasClosedForm()) {
      return new Alternation(superimposition, false).run(tolerance, limit, progress);
    }
    if (now.hasKink() && isSmooth()) {
      Stop stop =
          new Alternation(superimposition, true).run(tolerance, Math.min(limit, 300), progress);
      if (stop.converged() && isSmooth()) {
        return stop;
      }
    }
    return new Admm(superimposition, proximal).run(tolerance, limit, progress);
  }

  /** Whether the sets are many or wide, and hardly any distance is near the kink at 0. */
  private boolean isSmooth() {
    if (superimposition.configurations.size() * superimposition.dimension < 150) {
      return false;
    }
    double[] distances = distances();
    double near = 0.01 * Vectors.median(distances);
    return near > 1e-8 * superimposition.size()
        && 1000 * Arrays.stream(distances).filter(r -> r < near).count() < distances.length;
  }

  /** An exact fit is taken to its last digits. Among noise those mean nothing, and come slowly. */
  private double tolerance() {
    if (superimposition.isLarge() && criterion.isPointwise()) {
      return Math.max(1e-11, 5e-5 * noise() / Math.sqrt(superimposition.dimension));
    }
    return criterion.hasClosedForm()
        ? 1e-11
        : Math.max(1e-11, noise() * (criterion.isPointwise() ? 1e-7 : 1e-5));
  }

  /** The typical distance from the consensus, as a share of its size. */
  private double noise() {
    return Vectors.median(distances()) / superimposition.size();
  }

  private double[] distances() {
    return superimposition.configurations.stream()
        .flatMapToDouble(
            configuration -> Arrays.stream(configuration.distances(superimposition.consensus)))
        .toArray();
  }

  /** From the median distance of the robust fit, less the freedom that the fit has used up. */
  private double defaultCutoff(CutoffLoss loss) {
    int d = superimposition.dimension;
    double[] distances = distances();
    double poses =
        (superimposition.configurations.size() - 1)
            * ((d - 1) / 2.0 + (superimposition.freedom.translates() ? 1 : 0));
    double left =
        Math.max(0.1, 1 - (superimposition.consensus[0].length + poses) / distances.length);
    double deviation =
        Vectors.median(distances) / CutoffLoss.gaussianRadius(d, 0.5) / Math.sqrt(left);
    return Math.max(1e-6 * superimposition.size(), loss.cutoffMultiple(d) * deviation);
  }

  /** Whether most sets have no more points within the cutoff than any pose could bring there. */
  private boolean lacksInliers() {
    int fewest = Overlap.fewest(superimposition.dimension, superimposition.freedom);
    double[] lacking =
        superimposition.each(
            configuration -> {
              long inliers =
                  Arrays.stream(configuration.distances(superimposition.consensus))
                      .filter(r -> r <= proximal.cutoff())
                      .count();
              return inliers < configuration.count
                      && inliers <= Math.max(fewest, configuration.count / 10)
                  ? 1
                  : 0;
            },
            false);
    return 2 * Vectors.sum(lacking) >= lacking.length;
  }

  /**
   * Least squares by custom moves the sets onto the consensus, and keeps their total sum of
   * squares. Returns what they were moved onto.
   */
  private double[][] scaleByCustom() {
    double[][] target = Rows.copy(superimposition.consensus);
    double before = 0;
    double after = 0;
    for (Configuration configuration : superimposition.configurations) {
      double squares =
          Math.pow(Rows.norm(configuration.problem(target).balanced(configuration.set.x())), 2);
      before += squares * Math.pow(configuration.unit / superimposition.unit, 2);
      after += squares * Math.pow(forward(configuration, target).scale, 2);
    }
    Rows.scale(Math.sqrt(before / after), target);
    for (Configuration configuration : superimposition.configurations) {
      configuration.pose = forward(configuration, target).inverse();
      configuration.alignAsGiven();
    }
    superimposition.mean(configuration -> 1, false);
    return target;
  }

  private static Pose forward(Configuration configuration, double[][] target) {
    Pose pose = new LeastSquares(configuration.problem(target).reversed()).best();
    pose.scale = Math.max(1e-12, pose.scale);
    return pose;
  }

  private Solution finish(Stop stop, List<double[][]> sets, double[] weights, double heaviest) {
    double[][] inner = superimposition.consensus;
    double[][] target =
        criterion.hasClosedForm() && superimposition.freedom.scales() ? scaleByCustom() : inner;
    double cost =
        Vectors.sum(
            superimposition.each(
                configuration -> proximal.cost(configuration, inner, configuration.pose.scale),
                false));
    double unit = superimposition.unit;
    // The consensus is centred, and faces as the first set does.
    double[] centre = new Problem(inner, inner, weights, superimposition.freedom).centre(inner);
    Vectors.scale(-unit, centre);
    Pose facing =
        new Pose(Squares.identity(centre.length), 1, centre)
            .then(Pose.of(superimposition.given.get(0).pose.rotation, centre.length));
    List<Pose> poses =
        superimposition.given.stream()
            .map(configuration -> configuration.leave(unit).then(facing))
            .toList();
    Pose outward = new Pose(facing.rotation, unit, facing.shift);
    double[][] consensus = outward.moved(inner);
    for (int point = 0; point < weights.length; point++) {
      if (weights[point] == 0) {
        locate(point, sets, poses, consensus);
      }
    }
    return new Solution(
        consensus,
        poses,
        criterion.report(cost) * unit * criterion.report(heaviest),
        stop,
        new Template(
            outward.moved(target),
            weights,
            Double.isNaN(settings.cutoff())
                ? settings.withCutoff(proximal.cutoff() * unit)
                : settings));
  }

  /** A point without weight has had no part in the fit, and goes to its centre among the sets. */
  private void locate(int point, List<double[][]> sets, List<Pose> poses, double[][] consensus) {
    double[][] cloud =
        IntStream.range(0, sets.size())
            .mapToObj(
                k ->
                    poses
                        .get(k)
                        .moved(
                            Arrays.stream(sets.get(k))
                                .map(row -> new double[] {row[point]})
                                .toArray(double[][]::new)))
            .map(Rows::flatten)
            .filter(position -> !Double.isNaN(Vectors.sum(position)))
            .toArray(double[][]::new);
    double[] centre =
        Extent.of(Rows.transpose(cloud), new double[0], true, !criterion.resistsOutliers())
            .centre();
    IntStream.range(0, centre.length).forEach(i -> consensus[i][point] = centre[i]);
  }
}
