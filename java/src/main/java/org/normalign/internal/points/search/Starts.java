package org.normalign.internal.points.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.normalign.internal.linalg.Squares;
import org.normalign.internal.points.orthogonal.Orthogonals;
import org.normalign.internal.points.problem.Frame;
import org.normalign.internal.runtime.Streams;

/** Fixed starting rotations for a global search, in a {@link Frame}. */
final class Starts {
  /** Above this dimension a descent is dear, and few are made. */
  private static final int SMALL = 12;

  private static final Map<Integer, List<double[]>> POOLS = new ConcurrentHashMap<>();

  private Starts() {}

  /** Starts in one component. They are shared: do not change them. */
  static List<double[]> pool(int d, boolean reflects) {
    return d > SMALL
        ? build(d, reflects)
        : POOLS.computeIfAbsent(reflects ? -d : d, key -> build(d, reflects));
  }

  /** The squared distance within which a start is redundant beside a better one. */
  static double neighbourhood(int d) {
    return d == 2 ? 0.05 : 1;
  }

  /** How many descents a component gets. */
  static int descents(int d) {
    if (d <= 3) {
      return d == 1 ? 1 : 6;
    }
    return d <= 8 ? 48 : Math.max(1, 3000 / (d * d));
  }

  private static List<double[]> build(int d, boolean reflects) {
    List<double[]> pool = new ArrayList<>();
    // The Frobenius cost's critical points that give up least.
    for (int bits = 0; bits < 1 << Math.min(d, descents(d) == 1 ? 1 : 5); bits++) {
      if ((Integer.bitCount(bits) % 2 == 1) == reflects) {
        pool.add(Orthogonals.signs(d, bits));
      }
    }
    int more = d == 2 ? 48 : d == 3 ? 64 : 4 * (descents(d) - 1);
    UniformRandomProvider random = Streams.fixed(d);
    for (int i = 0; i < more; i++) {
      if (d > 3) {
        pool.add(turnWeakAxes(d, d - i % (d - 1), reflects, random));
      } else {
        double[] rotation = Orthogonals.spread(d, i, more);
        pool.add(reflects ? Orthogonals.mirror(rotation, d) : rotation);
      }
    }
    return List.copyOf(pool);
  }

  /** Turns the last few axes at random: the data says least about those. */
  private static double[] turnWeakAxes(
      int d, int axes, boolean reflects, UniformRandomProvider random) {
    double[] block = Orthogonals.random(axes, reflects, random);
    double[] out = Squares.identity(d);
    for (int i = 0; i < axes; i++) {
      System.arraycopy(block, i * axes, out, (d - axes + i) * d + d - axes, axes);
    }
    return out;
  }
}
