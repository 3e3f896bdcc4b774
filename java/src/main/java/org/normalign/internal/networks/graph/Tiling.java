package org.normalign.internal.networks.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Covers the pairs of vertices with rectangles, each with a bound on its inner products. Vertices
 * are grouped by length, so that Cauchy-Schwarz overstates the total by at most a factor of order
 * d, and by equal position, so that a block model's bounds are exact.
 */
final class Tiling {
  /** The sampler's cell arithmetic is exact up to this group size. */
  private static final int LARGEST_GROUP = 1 << 20;

  /** Pairs (i, j) of two groups; those with j below i are the real ones. */
  record Tile(int row, int rows, int column, int columns, double bound) {}

  private record Group(int start, int size, double length, double[] low, double[] high) {}

  private Tiling() {}

  /**
   * The tiles whose bound is positive.
   *
   * @param positions one position after another, by falling length
   */
  static List<Tile> of(double[] positions, double[] lengths, int d) {
    List<Group> groups = group(positions, lengths, d);
    List<Tile> tiles = new ArrayList<>();
    for (int a = 0; a < groups.size(); a++) {
      Group rows = groups.get(a);
      for (Group columns : groups.subList(0, a + 1)) {
        double bound = bound(rows, columns);
        if (bound > 0) {
          tiles.add(new Tile(rows.start, rows.size, columns.start, columns.size, bound));
        }
      }
    }
    return tiles;
  }

  private static double bound(Group a, Group b) {
    double box = 0;
    for (int k = 0; k < a.low.length; k++) {
      double low = a.low[k];
      double high = a.high[k];
      box +=
          Math.max(
              Math.max(low * b.low[k], low * b.high[k]),
              Math.max(high * b.low[k], high * b.high[k]));
    }
    double lengths = a.length * b.length;
    return Math.min(1, Math.min(box, lengths) + 1e-12 * lengths);
  }

  private static List<Group> group(double[] positions, double[] lengths, int d) {
    int n = lengths.length;
    int largest = Math.min(LARGEST_GROUP, Math.max(16, n / 12));
    int worthwhile = Math.max(8, n / 50);
    List<Group> groups = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= n; i++) {
      boolean ends = i == n || i - start == largest;
      if (!ends && lengths[start] * lengths[0] * n > 1) {
        boolean equalSoFar = lengths[start] <= (1 + 1e-9) * lengths[i - 1];
        boolean leavesRun = start > 0 && lengths[start - 1] <= (1 + 1e-9) * lengths[start];
        boolean large = i - start >= worthwhile;
        double spread = equalSoFar && (large || leavesRun) ? 1 + 1e-9 : large ? 1.1 : 2;
        ends = lengths[start] > spread * lengths[i];
      }
      if (ends) {
        groups.add(enclose(positions, d, start, i, lengths[start]));
        start = i;
      }
    }
    return groups;
  }

  private static Group enclose(double[] positions, int d, int start, int end, double length) {
    double[] low = Arrays.copyOfRange(positions, start * d, (start + 1) * d);
    double[] high = low.clone();
    for (int k = start * d; k < end * d; k++) {
      low[k % d] = Math.min(low[k % d], positions[k]);
      high[k % d] = Math.max(high[k % d], positions[k]);
    }
    return new Group(start, end - start, length, low, high);
  }
}
