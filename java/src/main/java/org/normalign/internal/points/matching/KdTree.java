package org.normalign.internal.points.matching;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;

/** Nearest neighbours among fixed points, one a row. Safe to share between threads. */
final class KdTree {
  private static final int LEAF = 12;

  /** The nearest few points found so far, from the nearest. One a thread. */
  static final class Found {
    final int[] points;
    final double[] squares;

    Found(int count) {
      points = new int[count];
      squares = new double[count];
    }

    private void offer(int point, double square) {
      int at = points.length - 1;
      for (; at > 0 && squares[at - 1] > square; at--) {
        points[at] = points[at - 1];
        squares[at] = squares[at - 1];
      }
      points[at] = point;
      squares[at] = square;
    }
  }

  private final int dimension;
  private final int[] order;
  private final double[] flat;

  /** A range of the order splits at its middle, where its axis and its plane are kept. */
  private final int[] axes;

  private final double[] planes;

  KdTree(double[][] points) {
    dimension = points[0].length;
    order = IntStream.range(0, points.length).toArray();
    flat = Rows.flatten(points);
    axes = new int[order.length];
    planes = new double[order.length];
    build(0, order.length);
    for (int k = 0; k < order.length; k++) {
      System.arraycopy(points[order[k]], 0, flat, k * dimension, dimension);
    }
  }

  private void build(int from, int to) {
    if (to - from <= LEAF) {
      return;
    }
    int middle = (from + to) >>> 1;
    double widest = -1;
    for (int axis = 0; axis < dimension; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int k = from; k < to; k += 1 + (to - from) / 32) {
        least = Math.min(least, at(k, axis));
        most = Math.max(most, at(k, axis));
      }
      axes[middle] = most - least > widest ? axis : axes[middle];
      widest = Math.max(widest, most - least);
    }
    select(from, to - 1, middle, axes[middle]);
    planes[middle] = at(middle, axes[middle]);
    build(from, middle);
    build(middle, to);
  }

  private double at(int place, int axis) {
    return flat[order[place] * dimension + axis];
  }

  /** Hoare's selection. */
  private void select(int first, int last, int wanted, int axis) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot = at(wanted, axis);
      int i = low;
      int j = high;
      while (i <= j) {
        while (at(i, axis) < pivot) {
          i++;
        }
        while (at(j, axis) > pivot) {
          j--;
        }
        if (i <= j) {
          int kept = order[i];
          order[i++] = order[j];
          order[j--] = kept;
        }
      }
      low = j < wanted ? i : low;
      high = wanted < i ? j : high;
    }
  }

  /**
   * Fills {@code found} with points nearer than the root of the limit, and with -1 where there are
   * no more.
   */
  Found search(double[] query, double limit, Found found) {
    Arrays.fill(found.points, -1);
    Arrays.fill(found.squares, limit);
    search(0, order.length, query, found);
    return found;
  }

  private void search(int from, int to, double[] query, Found found) {
    int last = found.points.length - 1;
    if (to - from <= LEAF) {
      for (int k = from; k < to; k++) {
        double square = 0;
        for (int axis = 0; axis < dimension; axis++) {
          double gap = query[axis] - flat[k * dimension + axis];
          square += gap * gap;
        }
        if (square < found.squares[last]) {
          found.offer(order[k], square);
        }
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double gap = query[axes[middle]] - planes[middle];
    search(gap < 0 ? from : middle, gap < 0 ? middle : to, query, found);
    if (gap * gap < found.squares[last]) {
      search(gap < 0 ? middle : from, gap < 0 ? to : middle, query, found);
    }
  }
}
