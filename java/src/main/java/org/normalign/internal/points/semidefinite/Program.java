package org.normalign.internal.points.semidefinite;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;

/**
 * Minimise {@code <C, X>} over block-diagonal, positive semidefinite X, subject to linear
 * equations. Each block has a known bound on its trace, which lets any multipliers give a valid
 * lower bound.
 */
public final class Program {
  /** A coefficient on one entry of X. */
  record Term(int block, int row, int column, double value) {}

  /** A linear function of X. */
  public static final class Form {
    final List<Term> terms = new ArrayList<>();

    /** Adds {@code value} times an entry. */
    public Form add(int block, int row, int column, double value) {
      if (value != 0) {
        terms.add(new Term(block, row, column, value / 2));
        terms.add(new Term(block, column, row, value / 2));
      }
      return this;
    }

    /** Its value at blocks that are flat by row. */
    double at(double[][] x, int[] orders) {
      double sum = 0;
      for (Term term : terms) {
        sum += term.value * x[term.block][term.row * orders[term.block] + term.column];
      }
      return sum;
    }

    void addTo(double factor, double[][] x, int[] orders) {
      for (Term term : terms) {
        x[term.block][term.row * orders[term.block] + term.column] += factor * term.value;
      }
    }
  }

  final int[] orders;
  final double[] traces;
  final Form objective;
  final List<Form> forms = new ArrayList<>();
  final List<Double> sides = new ArrayList<>();

  /** {@code traces} need hold only for the points that the bound is wanted for. */
  public Program(int[] orders, double[] traces, Form objective) {
    this.orders = orders;
    this.traces = traces;
    this.objective = objective;
  }

  /** Adds an equation, which must be independent of the others. */
  public void require(Form form, double value) {
    forms.add(form);
    sides.add(value);
  }

  double[][] zero() {
    return Arrays.stream(orders).mapToObj(n -> new double[n * n]).toArray(double[][]::new);
  }

  /** {@code C - sum(y A)}. */
  double[][] slack(double[] y) {
    double[][] slack = zero();
    objective.addTo(1, slack, orders);
    for (int k = 0; k < y.length; k++) {
      forms.get(k).addTo(-y[k], slack, orders);
    }
    return slack;
  }

  /** Weak duality, less what a slack that is not quite semidefinite, or rounding, could hide. */
  double bound(double[] y) {
    double bound = 0;
    double size = 0;
    for (int k = 0; k < y.length; k++) {
      bound += y[k] * sides.get(k);
      size += Math.abs(y[k] * sides.get(k));
    }
    double[][] slack = slack(y);
    for (int b = 0; b < slack.length; b++) {
      bound += traces[b] * Math.min(0, SymmetricEigen.least(slack[b], orders[b]));
      size += traces[b] * Vectors.norm(slack[b]);
    }
    return bound - 1e-14 * size;
  }
}
