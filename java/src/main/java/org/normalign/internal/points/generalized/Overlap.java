package org.normalign.internal.points.generalized;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.problem.Extent;
import org.normalign.internal.points.problem.Freedom;
import org.normalign.internal.points.problem.Problem;

/** Whether the points that sets share are enough to place them all. */
public final class Overlap {
  private static final String TOO_FEW =
      "too few points are shared with the rest, or those lie too flat";

  private Overlap() {}

  /** Some sets cannot be placed. */
  public static final class Unplaced extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private final int[] sets;
    private final String reason;

    Unplaced(int[] sets, String reason) {
      super("cannot place the sets " + Arrays.toString(sets) + ": " + reason);
      this.reason = reason;
      this.sets = sets.clone();
    }

    /** Why, in words. */
    public String reason() {
      return reason;
    }

    /** Their positions. */
    public int[] sets() {
      return sets.clone();
    }
  }

  /**
   * An order, as near the preferred one as can be, in which those before it fix each set's pose.
   *
   * @throws Unplaced if there is none
   */
  static int[] chain(List<PointSet> sets, int[] preferred, int points, Freedom freedom) {
    boolean[] tried = new boolean[sets.size()];
    List<Integer> longest = List.of();
    for (int first : preferred) {
      if (!tried[first] && longest.size() < sets.size()) {
        List<Integer> chain = grow(sets, first, preferred, points, freedom);
        chain.forEach(k -> tried[k] = true);
        longest = chain.size() > longest.size() ? chain : longest;
      }
    }
    if (longest.size() < sets.size()) {
      List<Integer> placed = longest;
      throw new Unplaced(
          IntStream.range(0, sets.size()).filter(k -> !placed.contains(k)).toArray(), TOO_FEW);
    }
    return longest.stream().mapToInt(k -> k).toArray();
  }

  /** Throws {@link Unplaced} unless a complete consensus fixes each set's pose. */
  static void requireFixed(List<PointSet> sets, int points, Freedom freedom) {
    boolean[] covered = new boolean[points];
    Arrays.fill(covered, true);
    int[] loose =
        IntStream.range(0, sets.size())
            .filter(k -> !isFixed(sets.get(k), covered, freedom))
            .toArray();
    if (loose.length > 0) {
      throw new Unplaced(loose, TOO_FEW);
    }
    requireSize(
        sets.stream()
            .mapToDouble(
                set -> Extent.of(set.x(), set.weights(), freedom.translates(), true).size())
            .toArray(),
        freedom);
  }

  /** Throws {@link Unplaced} if a set that must be scaled has no size. */
  static void requireSize(double[] sizes, Freedom freedom) {
    int[] flat = IntStream.range(0, sizes.length).filter(k -> sizes[k] == 0).toArray();
    if (freedom.scales() && flat.length > 0) {
      throw new Unplaced(flat, "all points coincide, which no scale can change");
    }
  }

  private static List<Integer> grow(
      List<PointSet> sets, int first, int[] preferred, int points, Freedom freedom) {
    List<Integer> chain = new ArrayList<>();
    boolean[] placed = new boolean[sets.size()];
    boolean[] covered = new boolean[points];
    for (int before = -1; before < chain.size(); ) {
      before = chain.size();
      for (int k : preferred) {
        if (!placed[k] && (chain.isEmpty() ? k == first : isFixed(sets.get(k), covered, freedom))) {
          chain.add(k);
          placed[k] = true;
          Arrays.stream(sets.get(k).points()).forEach(point -> covered[point] = true);
        }
      }
    }
    return chain;
  }

  private static boolean isFixed(PointSet set, boolean[] covered, Freedom freedom) {
    int[] points = set.points();
    int[] shared = IntStream.range(0, points.length).filter(k -> covered[points[k]]).toArray();
    if (shared.length == covered.length) {
      return true;
    }
    if (shared.length < fewest(set.x().length, freedom)) {
      return false;
    }
    return shared.length == points.length || span(set.x(), shared, freedom).fixes();
  }

  /** The dimensions that some points span, and those that they must span to place the rest. */
  public record Span(int rank, int needed) {
    /** Whether they fix the pose. */
    public boolean fixes() {
      return rank >= needed;
    }
  }

  /** Points in one plane leave a mirror image open, unless the set has no others. */
  public static Span span(double[][] x, int[] shared, Freedom freedom) {
    Problem all = new Problem(x, x, new double[0], freedom);
    return new Span(
        rank(all.select(shared)), Math.min(x.length - (freedom.reflects() ? 0 : 1), rank(all)));
  }

  /** The fewest points that fix a pose. */
  static int fewest(int d, Freedom freedom) {
    int spanning = Math.max(1, d - (freedom.reflects() ? 0 : 1));
    return spanning + (freedom.translates() ? 1 : 0);
  }

  private static int rank(Problem problem) {
    if (problem.points() == 0) {
      return 0;
    }
    double[][] x = problem.balanced(problem.a());
    Rows.scale(1 / Math.max(Rows.maxAbs(x), 1e-300), x);
    x = x.length > x[0].length ? Rows.transpose(x) : x;
    double[] values = new SymmetricEigen(x.length).decompose(Rows.gram(x)).values;
    double least = 1e-13 * Vectors.maxAbs(values);
    return (int) Arrays.stream(values).filter(value -> value > least).count();
  }
}
