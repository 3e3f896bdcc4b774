package org.normalign.internal.regression;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.runtime.Workers;

/** What a projection leaves of some responses. They are read in panels, and never copied whole. */
public final class Residuals {
  private static final int PANEL = 256;

  /** Each column's sum of squares within the blocks. */
  public final double[] totals;

  /** Each column's sum of squares along the tested directions. */
  public final double[] explained;

  /** What makes each column's residuals 1 in size, or 0 where it has none. */
  public final double[] factors;

  /** Each unit's mean square, allowing for its leverage, and NaN if it has no residual. */
  final double[] noise;

  /** The same, less what all of a unit's columns have in common. */
  final double[] centredNoise;

  private final Term term;
  private final Projection projection;
  private final double[][] tested;
  private final boolean standardised;
  private final double[] sizes;
  private final double freedom;
  private final double[] cubes;

  /**
   * Makes one pass.
   *
   * @param standardised whether each column counts alike in the noise, and not by its size
   * @param most the most panels to read, evenly spaced
   */
  Residuals(
      Responses responses,
      Term term,
      Projection projection,
      double[][] tested,
      boolean standardised,
      int most,
      int threads) {
    this.term = term;
    this.projection = projection;
    this.tested = tested;
    this.standardised = standardised;
    sizes = Term.counts(term.units());
    freedom = Math.max(1, term.size() - projection.totals.length - projection.basis.length);
    int columns = responses.columns();
    totals = new double[columns];
    explained = new double[columns];
    factors = new double[columns];
    cubes = new double[columns];
    long panels = (columns + PANEL - 1L) / PANEL;
    double[][] parts = new double[(int) Math.min(most, panels)][];
    Workers.forEach(
        parts.length,
        threads,
        () -> {
          double[][] rows = new double[responses.rows()][Math.min(PANEL, columns)];
          double[][] units =
              sizes.length == rows.length ? rows : new double[sizes.length][rows[0].length];
          return part -> {
            int first = PANEL * (int) (part * panels / parts.length);
            int count = Math.min(PANEL, columns - first);
            responses.load(first, count, rows);
            parts[part] = measure(averaged(rows, units), first, count);
          };
        });
    int size = term.size();
    double[] sums = new double[2 * size];
    Arrays.stream(parts).forEach(part -> Vectors.addScaled(1, part, sums));
    double varying = Math.max(1, Arrays.stream(factors).filter(factor -> factor > 0).count());
    noise = relative(Arrays.copyOf(sums, size));
    centredNoise =
        relative(
            IntStream.range(0, size)
                .mapToDouble(i -> Math.max(0, sums[i] - sums[size + i] * sums[size + i] / varying))
                .toArray());
  }

  private double[] relative(double[] squares) {
    double mean = Vectors.sum(squares) / freedom + Double.MIN_NORMAL;
    Arrays.setAll(
        squares,
        i -> projection.freedom(i) > 1e-8 ? squares[i] / mean / projection.freedom(i) : Double.NaN);
    return squares;
  }

  /** The mean over the columns of their residuals' squared skewness. */
  double squaredSkewness() {
    return IntStream.range(0, cubes.length)
        .filter(j -> factors[j] > 0)
        .mapToDouble(j -> cubes[j] * cubes[j])
        .average()
        .orElse(0);
  }

  private double[][] averaged(double[][] rows, double[][] units) {
    if (units != rows) {
      Arrays.stream(units).forEach(unit -> Arrays.fill(unit, 0));
      for (int i = 0; i < rows.length; i++) {
        Vectors.addScaled(1 / sizes[term.units()[i]], rows[i], units[term.units()[i]]);
      }
    }
    return units;
  }

  private double[] measure(double[][] panel, int first, int count) {
    int width = panel[0].length;
    double[] raw = new double[width];
    double[] squares = new double[width];
    Rows.squaredColumnNorms(panel, raw);
    centre(panel);
    Rows.squaredColumnNorms(panel, squares);
    System.arraycopy(squares, 0, totals, first, count);
    for (double[] vector : projection.basis) {
      double[] along = along(vector, panel);
      for (int i = 0; i < panel.length; i++) {
        Vectors.addScaled(-vector[i], along, panel[i]);
      }
    }
    Rows.squaredColumnNorms(panel, squares);
    double[] counted = new double[width];
    for (int j = 0; j < count; j++) {
      // What is left of a constant column is rounding error.
      totals[first + j] = totals[first + j] > 1e-22 * raw[j] ? totals[first + j] : 0;
      if (squares[j] > 1e-22 * raw[j]) {
        factors[first + j] = Math.sqrt(freedom / squares[j]);
        counted[j] = standardised ? factors[first + j] : 1;
      }
    }
    for (double[] vector : tested) {
      double[] along = along(vector, panel);
      for (int j = 0; j < count; j++) {
        explained[first + j] += counted[j] > 0 ? along[j] * along[j] : 0;
      }
    }
    return moments(panel, counted, first, count);
  }

  /** Each unit's sum of squares, and then each one's sum. */
  private double[] moments(double[][] panel, double[] counted, int first, int count) {
    double[] sums = new double[2 * panel.length];
    double[] third = new double[counted.length];
    for (int i = 0; i < panel.length; i++) {
      double[] row = panel[i];
      for (int j = 0; j < row.length; j++) {
        row[j] *= counted[j];
        third[j] += row[j] * row[j] * row[j];
      }
      sums[i] = Vectors.dot(row, row);
      sums[panel.length + i] = Vectors.sum(row);
    }
    for (int j = 0; j < count; j++) {
      cubes[first + j] = third[j] / freedom * (standardised ? 1 : Math.pow(factors[first + j], 3));
    }
    return sums;
  }

  private void centre(double[][] panel) {
    double[][] means = new double[projection.totals.length][panel[0].length];
    for (int i = 0; i < panel.length; i++) {
      int block = projection.blocks[i];
      Vectors.addScaled(
          Math.pow(projection.roots[i], 2) / projection.totals[block], panel[i], means[block]);
    }
    for (int i = 0; i < panel.length; i++) {
      double[] row = panel[i];
      double[] mean = means[projection.blocks[i]];
      double root = projection.roots[i];
      for (int j = 0; j < row.length; j++) {
        row[j] = root * (row[j] - mean[j]);
      }
    }
  }

  private static double[] along(double[] vector, double[][] panel) {
    double[] out = new double[panel[0].length];
    Vectors.addCombination(vector, 0, panel, panel.length, out);
    return out;
  }
}
