package org.normalign.internal.networks.eigen;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.SymmetricEigen;

/** The eigenpairs of largest magnitude. Deterministic; keeps its workspace, so one a thread. */
public final class Eigensolver {
  private static final int DENSE_SIZE = 32;
  private static final int MAX_STEPS = 600;

  /** Single precision can reach no smaller residual. */
  private static final double SINGLE_TOLERANCE = 1e-5;

  /**
   * Leading pairs by falling magnitude.
   *
   * @param tie whether the next eigenvalue is as large as the last one returned
   */
  public record Spectrum(List<Eigenpair> pairs, boolean tie, boolean converged) {}

  private final int size;
  private final int count;
  private final double tolerance;
  private final double basisBytes;
  private PlainLanczos inSingle;
  private PlainLanczos inDouble;

  /**
   * Plans for operators of one size.
   *
   * @param tolerance the bound on each residual, relative to its eigenvalue
   * @param bytes the memory it may use
   */
  public Eigensolver(int size, int count, double tolerance, double bytes) {
    this.size = size;
    this.count = count;
    this.tolerance = tolerance;
    basisBytes = bytes - 8.0 * size * (count + 4);
  }

  /** The least memory that gets an answer for any operator. */
  public static double bytesNeeded(int size, int count) {
    return 8.0 * size * (isDense(size, count) ? 4.0 * size : 2.0 * RestartedLanczos.width(count));
  }

  /** The memory for the longest runs without restarts, in single and in double precision. */
  public static double bytesWanted(int size) {
    return 12.0 * size * MAX_STEPS;
  }

  private static boolean isDense(int size, int count) {
    return size <= DENSE_SIZE || 5L * count > size;
  }

  /**
   * Solves for one operator.
   *
   * @param simple whether the leading eigenvalues may be taken as distinct, which saves the search
   *     for repeats and ties
   */
  public Spectrum solve(SymmetricOperator operator, boolean simple) {
    if (isDense(size, count)) {
      return leading(densePairs(operator), true);
    }
    List<Eigenpair> found = new ArrayList<>(findQuickly(operator));
    if (simple && !found.isEmpty()) {
      return new Spectrum(found, false, true);
    }
    boolean converged = !found.isEmpty() || addByRestarts(operator, found, count);
    while (converged && found.size() < size) {
      double cut = Math.abs(found.get(count - 1).value());
      if (cut <= zero(found) || Completeness.confirm(operator, found, cut * (1 - Eigenpair.TIE))) {
        break;
      }
      int above = countAbove(found, cut);
      converged = addByRestarts(operator, found, 1);
      if (countAbove(found, cut) == above) {
        break;
      }
    }
    return leading(found, converged);
  }

  private List<Eigenpair> findQuickly(SymmetricOperator operator) {
    int capacity = (int) Math.max(1, MAX_STEPS * Math.min(1, basisBytes / bytesWanted(size)));
    if (operator instanceof SingleOperator && tolerance >= SINGLE_TOLERANCE) {
      if (inSingle == null) {
        inSingle = new PlainLanczos(size, new SingleBasis(size, capacity));
      }
      List<Eigenpair> found = inSingle.find(operator, count, tolerance);
      if (!found.isEmpty()) {
        return found;
      }
    }
    if (inDouble == null) {
      inDouble = new PlainLanczos(size, new DoubleBasis(size, capacity));
    }
    return inDouble.find(operator, count, tolerance);
  }

  private boolean addByRestarts(SymmetricOperator operator, List<Eigenpair> found, int more) {
    // Their bases may fill the memory allowed.
    inSingle = null;
    inDouble = null;
    RestartedLanczos lanczos = new RestartedLanczos(operator, found, more);
    found.addAll(lanczos.find(tolerance));
    found.sort(Eigenpair.LEADING_FIRST);
    return lanczos.converged();
  }

  private static int countAbove(List<Eigenpair> pairs, double cut) {
    return (int)
        pairs.stream().filter(pair -> Math.abs(pair.value()) > cut * (1 + Eigenpair.TIE)).count();
  }

  /** The magnitude below which an eigenvalue is rounding error. */
  private static double zero(List<Eigenpair> sorted) {
    return 1e-12 * Math.abs(sorted.get(0).value());
  }

  private Spectrum leading(List<Eigenpair> sorted, boolean converged) {
    double zero = zero(sorted);
    double cut = Math.abs(sorted.get(count - 1).value());
    boolean tie =
        cut > zero
            && sorted.size() > count
            && Math.abs(sorted.get(count).value()) >= cut * (1 - Eigenpair.TIE);
    List<Eigenpair> pairs =
        sorted.subList(0, count).stream()
            .map(pair -> Math.abs(pair.value()) > zero ? pair : new Eigenpair(0, pair.vector()))
            .toList();
    return new Spectrum(pairs, tie, converged);
  }

  private List<Eigenpair> densePairs(SymmetricOperator operator) {
    double[][] rows = new double[size][size];
    double[] unit = new double[size];
    for (int i = 0; i < size; i++) {
      unit[i] = 1;
      operator.multiply(unit, rows[i]);
      unit[i] = 0;
    }
    SymmetricEigen eigen = new SymmetricEigen(size).decompose(Rows.flatten(rows));
    return IntStream.range(0, size)
        .mapToObj(k -> new Eigenpair(eigen.values[k], eigen.vectors[k]))
        .sorted(Eigenpair.LEADING_FIRST)
        .toList();
  }
}
