package org.normalign.internal.networks.matching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.runtime.Cancellation;

/**
 * Graduated assignment (Gold and Rangarajan), with a standardised field so that no scale needs
 * tuning. It works in single precision, on whole rows, which the JIT vectorises.
 */
final class SoftAssignment {
  private static final int BALANCINGS = 12;
  private static final int TILE = 32;

  /**
   * Adds {@code left X right'} to the field, where X is the assignment or, if crossed, its
   * transpose.
   */
  private record Term(Edges left, Edges right, boolean crossed) {}

  private final Halves halves;
  private final int small;
  private final int large;
  private final List<Term> terms = new ArrayList<>();
  private final boolean[] seeded;
  private final float[][] shares;
  private final float[][] field;
  private final float[][] first;
  private final float[][] second;
  private final float[] columnScales;

  SoftAssignment(Halves halves, Workspace room) {
    this.halves = halves;
    small = halves.small();
    large = halves.large();
    seeded = halves.seeded();
    terms.add(new Term(halves.first(), halves.second(), false));
    boolean between = halves.across().from().length > 0;
    if (between || !halves.first().symmetric() || !halves.second().symmetric()) {
      terms.add(new Term(halves.first().transposed(), halves.second().transposed(), false));
    }
    if (between) {
      terms.add(new Term(halves.across(), halves.back(), true));
      terms.add(new Term(halves.back().transposed(), halves.across().transposed(), true));
    }
    shares = room.floats(0);
    field = room.floats(1);
    first = room.floats(2);
    second = room.floats(3);
    columnScales = new float[large];
  }

  /** For each vertex of the first network its partner, as the sharpness rises between these. */
  int[] run(double from, double to, int steps, UniformRandomProvider random) {
    Arrays.fill(columnScales, 1);
    for (int i = 0; i < small; i++) {
      for (int a = 0; a < large; a++) {
        // The noise breaks ties, which would otherwise follow the order of the input.
        shares[i][a] =
            halves.seeds()[i] >= 0
                ? (halves.seeds()[i] == a ? 1 : 0)
                : (1 + 0.01f * random.nextFloat()) / large;
      }
    }
    for (int step = 0; step < steps; step++) {
      Cancellation.check();
      measureField();
      exponentiate((float) (from + (to - from) * step / (steps - 1)));
      balance();
    }
    return rounded(random);
  }

  /** Leaves the field in {@code first}. */
  private void measureField() {
    clear(field, large);
    for (Term term : terms) {
      if (term.crossed) {
        transpose(shares, small, large, second);
      }
      clear(first, small);
      addProduct(term.left, term.crossed ? second : shares, first, term.crossed ? small : large);
      transpose(first, small, term.crossed ? small : large, second);
      addProduct(term.right, second, field, small);
    }
    transpose(field, large, small, first);
  }

  private static void clear(float[][] rows, int count) {
    for (int i = 0; i < count; i++) {
      Arrays.fill(rows[i], 0);
    }
  }

  private static void addProduct(Edges edges, float[][] x, float[][] out, int length) {
    for (int edge = 0; edge < edges.from().length; edge++) {
      addScaled(
          (float) edges.weights()[edge], x[edges.to()[edge]], out[edges.from()[edge]], length);
    }
  }

  private static void addScaled(float factor, float[] x, float[] y, int length) {
    for (int k = 0; k < length; k++) {
      y[k] += factor * x[k];
    }
  }

  private static void transpose(float[][] x, int rows, int columns, float[][] out) {
    for (int top = 0; top < rows; top += TILE) {
      int end = Math.min(rows, top + TILE);
      for (int j = 0; j < columns; j++) {
        float[] row = out[j];
        for (int i = top; i < end; i++) {
          row[i] = x[i][j];
        }
      }
    }
  }

  /** Centres the field's rows and columns, brings it to unit spread, and takes its exponential. */
  private void exponentiate(float sharpness) {
    float[] means = new float[large];
    for (int i = 0; i < small; i++) {
      addScaled(1f / small, first[i], means, large);
    }
    double squares = 0;
    float[] tops = new float[small];
    for (int i = 0; i < small; i++) {
      float[] row = first[i];
      addScaled(-1, means, row, large);
      double sum = 0;
      float top = Float.NEGATIVE_INFINITY;
      for (int a = 0; a < large; a++) {
        sum += row[a];
        squares += row[a] * row[a];
        top = row[a] > top ? row[a] : top;
      }
      squares -= sum * sum / large;
      tops[i] = top;
    }
    float factor = (float) (sharpness / Math.sqrt(Math.max(1e-30, squares / small / large)));
    for (int i = 0; i < small; i++) {
      exponentiate(first[i], tops[i], factor / 256);
    }
  }

  /**
   * As (1 + x / 256)^256, which vectorises. The floor keeps clear of the slow subnormal numbers.
   */
  private static void exponentiate(float[] row, float top, float factor) {
    for (int a = 0; a < row.length; a++) {
      float x = Math.max(0.85f, 1 + factor * (row[a] - top));
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      row[a] = x;
    }
    for (int a = 0; a < row.length; a++) {
      float x = row[a] * row[a];
      x *= x;
      x *= x;
      row[a] = x * x;
    }
  }

  /** Sinkhorn's method, with one row of slack for the spare columns. Averages the result in. */
  private void balance() {
    float[] rowScales = new float[small];
    float[] sums = new float[large];
    transpose(first, small, large, second);

    for (int round = 0; round <= BALANCINGS; round++) {
      Arrays.fill(sums, 0);
      double open = 0;
      for (int a = 0; a < large; a++) {
        columnScales[a] = seeded[a] ? 0 : columnScales[a];
        addScaled(columnScales[a], second[a], sums, small);
        open += columnScales[a];
      }
      for (int i = 0; i < small; i++) {
        rowScales[i] = halves.seeds()[i] >= 0 ? 0 : 1 / (sums[i] + 1e-30f);
      }
      Arrays.fill(sums, (float) ((large - small) / (open + 1e-30)));
      for (int i = 0; i < small && round < BALANCINGS; i++) {
        addScaled(rowScales[i], first[i], sums, large);
      }
      for (int a = 0; a < large && round < BALANCINGS; a++) {
        columnScales[a] = 1 / (sums[a] + 1e-12f);
      }
    }
    for (int i = 0; i < small; i++) {
      if (halves.seeds()[i] < 0) {
        average(shares[i], first[i], rowScales[i]);
      }
    }
  }

  private void average(float[] share, float[] kernel, float scale) {
    for (int a = 0; a < large; a++) {
      share[a] = 0.5f * (share[a] + scale * (kernel[a] * columnScales[a])) + 1e-20f;
    }
  }

  /** The surest rows choose first. Annealing follows, so an exact assignment would gain nothing. */
  private int[] rounded(UniformRandomProvider random) {
    int[] match = halves.seeds().clone();
    boolean[] taken = seeded.clone();
    int[] columns = PermutationSampler.natural(large);
    PermutationSampler.shuffle(random, columns);
    double[] sureness = new double[small];
    Arrays.setAll(sureness, i -> match[i] >= 0 ? 0 : shares[i][best(i, columns, taken)]);
    int[] order = Vectors.ascending(sureness);
    for (int k = small - 1; k >= 0; k--) {
      if (match[order[k]] < 0) {
        match[order[k]] = best(order[k], columns, taken);
        taken[match[order[k]]] = true;
      }
    }
    return match;
  }

  private int best(int row, int[] columns, boolean[] taken) {
    int best = -1;
    for (int a : columns) {
      best = !taken[a] && (best < 0 || shares[row][a] > shares[row][best]) ? a : best;
    }
    return best;
  }
}
