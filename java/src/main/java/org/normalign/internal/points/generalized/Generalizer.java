package org.normalign.internal.points.generalized;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.cost.Criteria;
import org.normalign.internal.points.cost.Criterion;
import org.normalign.internal.points.cost.CutoffLoss;
import org.normalign.internal.points.cost.Loss;
import org.normalign.internal.points.orthogonal.Pose;
import org.normalign.internal.points.orthogonal.Stop;
import org.normalign.internal.points.problem.Extent;
import org.normalign.internal.points.problem.LeastSquares;
import org.normalign.internal.points.problem.Problem;
import org.normalign.internal.points.solver.Settings;
import org.normalign.internal.runtime.Heap;

/** Runs one fit of many sets from start to finish. docs/many-sets.md gives the method. */
public final class Generalizer {
  private static final int ROUNDS = 10_000;
  private static final int STARTS = 6;
  private static final int FEW_SETS = 20;
  private static final int ESCAPES = 4;
  private static final double ROUGH = 1e-4;

  private final Settings settings;
  private final Criterion criterion;
  private final Assembly assembly;
  private final int rounds;
  private Cleaner cleaner;

  private Generalizer(Assembly assembly, Settings settings) {
    this.assembly = assembly;
    this.settings = settings;
    criterion = settings.criterion();
    rounds = settings.maxIterations() > 0 ? settings.maxIterations() : ROUNDS;
  }

  /**
   * Aligns the sets to their consensus.
   *
   * @param sets each with a row for each coordinate, and NaN for a point that it lacks
   * @param weights one for each point, not all zero, or an empty array
   * @throws Overlap.Unplaced if they do not fix each other's poses
   */
  public static Generalized align(
      List<double[][]> sets, double[] weights, Settings settings, int threads) {
    int points = sets.get(0)[0].length;
    Heap.require(72.0 * sets.size() * sets.get(0).length * points);
    double heaviest = weights.length == 0 ? 1 : Vectors.maxAbs(weights);
    double[] shares = Arrays.stream(weights).map(weight -> weight / heaviest).toArray();
    List<PointSet> present = sets.stream().map(set -> PointSet.of(set, shares)).toList();
    // Refuses a set with too few points before anything measures its size.
    Overlap.chain(present, IntStream.range(0, sets.size()).toArray(), points, settings.freedom());
    Assembly assembly =
        new Assembly(
            present, points, settings.freedom(), settings.criterion().hasClosedForm(), threads);
    Generalizer generalizer = new Generalizer(assembly, settings);
    return generalizer.finish(generalizer.search(), sets, weights, heaviest);
  }

  private Stop search() {
    cleaner =
        new Cleaner(criterion instanceof CutoffLoss ? Criteria.ROBUST : criterion, Double.NaN);
    chooseStart();
    if (criterion instanceof CutoffLoss loss) {
      settle(1e-8);
      double given = settings.cutoff() / assembly.unit;
      cleaner = new Cleaner(loss, Double.isNaN(given) ? defaultCutoff(loss) : given);
    }
    Stop stop = settle(tolerance());
    return stop.converged() && !criterion.isConvex() && lacksInliers() ? Stop.NO_CONSENSUS : stop;
  }

  /** Sets that differ much have several local minima, so then more than one start is tried. */
  private void chooseStart() {
    double least = tryStart(0, false);
    if (!settings.global() || noise() < 0.1) {
      return;
    }
    Runnable best = assembly.mark();
    int count = assembly.members.size();
    // Among few sets each holds the consensus to itself, so only pairs can show a better pose.
    boolean byPairs = count <= FEW_SETS && !criterion.hasClosedForm();
    for (int attempt = 1; attempt < Math.min(STARTS, count) * 2; attempt++) {
      boolean paired = attempt % 2 == 1;
      double cost = paired && !byPairs ? least : tryStart(attempt / 2, paired);
      if (cost < least * (1 - ROUGH)) {
        least = cost;
        best = assembly.mark();
      }
    }
    best.run();
  }

  private double tryStart(int rank, boolean byPairs) {
    Settings pair = Settings.of(cleaner.criterion(), Double.NaN, assembly.freedom);
    Function<Problem, Pose> quick = criterion.compresses() ? Start::plainFit : Start::trimmedFit;
    Start.from(assembly, rank, byPairs ? problem -> Template.fit(problem, pair) : quick);
    int limit = Math.min(rounds, 300);
    if (!byPairs && !(criterion instanceof Loss)) {
      // The spectral norm leaves much of the consensus open, and that should stay near the mean.
      new Alternation(assembly, new Cleaner(Criteria.FROBENIUS, Double.NaN)).run(ROUGH, limit);
    }
    new Alternation(assembly, cleaner).run(ROUGH, limit);
    return Vectors.sum(assembly.each(member -> cleaner.cost(member, assembly.consensus, 1), false));
  }

  private Stop settle(double tolerance) {
    for (int escapes = 0;
        escapes < ESCAPES && settings.global() && !criterion.hasClosedForm();
        escapes++) {
      new Alternation(assembly, cleaner).run(1e-6, Math.min(rounds, 1000));
      boolean moved =
          cleaner.criterion() instanceof Loss loss
              && !loss.isConvex()
              && Escape.byPoints(assembly, loss, cleaner.cutoff());
      if (!Escape.bySets(assembly, cleaner) && !moved) {
        break;
      }
    }
    return new Alternation(assembly, cleaner).run(tolerance, rounds);
  }

  /** An exact fit is taken to its last digits. Among noise those mean nothing, and come slowly. */
  private double tolerance() {
    return criterion.hasClosedForm()
        ? 1e-11
        : Math.max(1e-11, noise() * (criterion instanceof Loss ? 1e-7 : 1e-5));
  }

  /** The typical distance from the consensus, as a share of its size. */
  private double noise() {
    return Vectors.median(distances()) / assembly.size();
  }

  private double[] distances() {
    return assembly.members.stream()
        .flatMapToDouble(member -> Arrays.stream(member.distances(assembly.consensus)))
        .toArray();
  }

  /** From the median distance of the robust fit, less the freedom that the fit has used up. */
  private double defaultCutoff(CutoffLoss loss) {
    int d = assembly.dimension;
    double[] distances = distances();
    double poses =
        (assembly.members.size() - 1) * ((d - 1) / 2.0 + (assembly.freedom.translates() ? 1 : 0));
    double left = Math.max(0.1, 1 - (assembly.consensus[0].length + poses) / distances.length);
    double deviation =
        Vectors.median(distances) / CutoffLoss.gaussianRadius(d, 0.5) / Math.sqrt(left);
    return Math.max(1e-6 * assembly.size(), loss.cutoffMultiple(d) * deviation);
  }

  /** Whether most sets have no more points within the cutoff than any pose could bring there. */
  private boolean lacksInliers() {
    int fewest = Overlap.fewest(assembly.dimension, assembly.freedom);
    double[] lacking =
        assembly.each(
            member -> {
              long inliers =
                  Arrays.stream(member.distances(assembly.consensus))
                      .filter(r -> r <= cleaner.cutoff())
                      .count();
              return inliers < member.count && inliers <= Math.max(fewest, member.count / 10)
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
    double[][] target = Rows.copy(assembly.consensus);
    double before = 0;
    double after = 0;
    for (Member member : assembly.members) {
      double squares = Math.pow(Rows.norm(member.problem(target).balanced(member.set.x())), 2);
      before += squares * Math.pow(member.unit / assembly.unit, 2);
      after += squares * Math.pow(forward(member, target).scale, 2);
    }
    Rows.scale(Math.sqrt(before / after), target);
    for (Member member : assembly.members) {
      member.pose = forward(member, target).inverse();
      member.votePlainly();
    }
    assembly.mean(member -> 1);
    return target;
  }

  private static Pose forward(Member member, double[][] target) {
    Pose pose = new LeastSquares(member.problem(target).reversed()).best();
    pose.scale = Math.max(1e-12, pose.scale);
    return pose;
  }

  private Generalized finish(Stop stop, List<double[][]> sets, double[] weights, double heaviest) {
    double[][] inner = assembly.consensus;
    double[][] target =
        criterion.hasClosedForm() && assembly.freedom.scales() ? scaleByCustom() : inner;
    double cost =
        Vectors.sum(assembly.each(member -> cleaner.cost(member, inner, member.pose.scale), false));
    double unit = assembly.unit;
    // The consensus is centred, and faces as the first set does.
    double[] centre = new Problem(inner, inner, weights, assembly.freedom).centre(inner);
    Vectors.scale(-unit, centre);
    Pose facing =
        new Pose(Squares.identity(centre.length), 1, centre)
            .then(Pose.of(assembly.given.get(0).pose.rotation, centre.length));
    List<Pose> poses =
        assembly.given.stream().map(member -> member.leave(unit).then(facing)).toList();
    Pose outward = new Pose(facing.rotation, unit, facing.shift);
    double[][] consensus = outward.moved(inner);
    for (int point = 0; point < weights.length; point++) {
      if (weights[point] == 0) {
        locate(point, sets, poses, consensus);
      }
    }
    return new Generalized(
        consensus,
        poses,
        criterion.report(cost) * unit * criterion.report(heaviest),
        stop,
        new Template(
            outward.moved(target),
            weights,
            Double.isNaN(settings.cutoff())
                ? settings.withCutoff(cleaner.cutoff() * unit)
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
        Extent.of(Rows.transpose(cloud), new double[0], true, criterion.compresses()).centre();
    IntStream.range(0, centre.length).forEach(i -> consensus[i][point] = centre[i]);
  }
}
