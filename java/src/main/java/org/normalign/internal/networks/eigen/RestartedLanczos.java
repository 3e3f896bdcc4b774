package org.normalign.internal.networks.eigen;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.normalign.internal.linalg.SymmetricEigen;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.runtime.Cancellation;
import org.normalign.internal.runtime.Streams;

/**
 * Thick-restart Lanczos with full reorthogonalisation (Wu and Simon), outside the span of pairs
 * already found. Slower than {@link PlainLanczos}, but its memory is bounded and it survives an
 * exhausted Krylov space.
 */
final class RestartedLanczos {
  private static final int MAX_RESTARTS = 2000;

  private final SymmetricOperator operator;
  private final List<Eigenpair> found;
  private final UniformRandomProvider random;
  private final int count;
  private final int width;
  private final double[][] basis;
  private final double[] projected;
  private final SymmetricEigen eigen;
  private double size;
  private boolean converged;

  RestartedLanczos(SymmetricOperator operator, List<Eigenpair> found, int count) {
    this.operator = operator;
    this.found = found;
    this.count = count;
    random = Streams.fixed(1 + 2L * found.size());
    width = Math.min(operator.size() - found.size(), width(count));
    basis = new double[width + 1][];
    projected = new double[width * width];
    eigen = new SymmetricEigen(width);
    size = found.isEmpty() ? 0 : Math.abs(found.get(0).value());
  }

  /** The basis size for this many pairs; a restart holds up to twice as many vectors. */
  static int width(int count) {
    return 2 * count + 30;
  }

  boolean converged() {
    return converged;
  }

  /** The pairs of largest magnitude: the best so far if the restarts run out. */
  List<Eigenpair> find(double tolerance) {
    basis[0] = Eigenpair.randomOutside(found, operator.size(), random);
    int kept = 0;
    for (int restart = 1; ; restart++) {
      double leak = 0;
      for (int j = kept; j < width; j++) {
        leak = extend(j);
      }
      List<Eigenpair> ritz = ritzPairs();
      converged = true;
      for (Eigenpair pair : ritz.subList(0, count)) {
        double residual = Math.abs(leak * pair.vector()[width - 1]);
        converged &= residual <= Math.max(tolerance * Math.abs(pair.value()), 1e-14 * size);
      }
      if (converged || restart == MAX_RESTARTS) {
        return ritz.subList(0, count).stream().map(this::lift).toList();
      }
      kept = restartFrom(ritz);
    }
  }

  /** Fills row j of the projected matrix and basis vector j + 1; returns their coupling. */
  private double extend(int j) {
    Cancellation.check();
    double[] next = basis[j + 1] == null ? new double[operator.size()] : basis[j + 1];
    basis[j + 1] = next;
    operator.multiply(basis[j], next);
    size = Math.max(size, Vectors.norm(next));
    double[] along = orthogonalise(next, j + 1);
    for (int i = 0; i <= j; i++) {
      projected[i * width + j] = along[i];
      projected[j * width + i] = along[i];
    }
    double beta = Vectors.norm(next);
    if (beta <= 1e-14 * size) {
      beta = 0;
      Streams.fillNormal(random, next);
      orthogonalise(next, j + 1);
    }
    Vectors.scale(1 / Vectors.norm(next), next);
    return beta;
  }

  private double[] orthogonalise(double[] x, int vectors) {
    double[] along = new double[vectors];
    for (int pass = 0; pass < 2; pass++) {
      for (int i = vectors - 1; i >= 0; i--) {
        double product = Vectors.dot(basis[i], x);
        Vectors.addScaled(-product, basis[i], x);
        along[i] += product;
      }
      Eigenpair.deflate(found, x);
    }
    return along;
  }

  private List<Eigenpair> ritzPairs() {
    eigen.decompose(projected);
    return IntStream.range(0, width)
        .mapToObj(k -> new Eigenpair(eigen.values[k], eigen.vectors[k]))
        .sorted(Eigenpair.LEADING_FIRST)
        .toList();
  }

  private Eigenpair lift(Eigenpair ritz) {
    double[] vector = new double[operator.size()];
    Vectors.addCombination(ritz.vector(), 0, basis, width, vector);
    return new Eigenpair(ritz.value(), vector);
  }

  private int restartFrom(List<Eigenpair> ritz) {
    List<Eigenpair> kept =
        ritz.subList(0, Math.min(width - 1, (count + width) / 2)).stream().map(this::lift).toList();
    Arrays.fill(projected, 0);
    for (int k = 0; k < kept.size(); k++) {
      basis[k] = kept.get(k).vector();
      projected[k * width + k] = kept.get(k).value();
    }
    basis[kept.size()] = basis[width].clone();
    return kept.size();
  }
}
