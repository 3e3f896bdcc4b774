package org.normalign.internal.regression;

/** A table with a row for each observation, and a column for each thing measured. */
public interface Responses {
  /** Sees one entry of a row. */
  interface Entry {
    void accept(int column, double value);
  }

  int rows();

  int columns();

  /** Overwrites the start of each row of out with these columns. */
  void load(int first, int count, double[][] out);

  /**
   * Overwrites a row of out for each of these columns, with its sums under each column of weights.
   */
  void multiply(int first, int count, double[][] weights, double[][] out);

  /** Visits a row's entries, of which zeros may be left out. */
  void visit(int row, Entry entry);

  /** The inner products of the rows, flat. */
  double[] gram();

  /** Holds these rows, without a copy. */
  static Responses dense(double[][] rows) {
    return new DenseResponses(rows);
  }

  /** From each row's columns, which count from 0, and its values there. */
  static Responses sparse(int columns, int[][] indices, double[][] values) {
    return new SparseResponses(columns, indices, values);
  }
}
