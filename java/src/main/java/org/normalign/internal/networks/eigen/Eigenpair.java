package org.normalign.internal.networks.eigen;

import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.runtime.Streams;

/** An eigenvalue and its unit vector. */
public record Eigenpair(double value, double[] vector) {
  /** Magnitudes closer than this, relatively, count as equal. */
  static final double TIE = 1e-7;

  /** By falling magnitude, the positive one first where two tie. */
  static final Comparator<Eigenpair> LEADING_FIRST =
      Comparator.comparingDouble(pair -> pair.value > 0 ? -pair.value * (1 + TIE) : pair.value);

  /** Removes from x its components along these pairs' vectors. */
  static void deflate(List<Eigenpair> pairs, double[] x) {
    for (Eigenpair pair : pairs) {
      Vectors.addScaled(-Vectors.dot(pair.vector, x), pair.vector, x);
    }
  }

  /** A random unit vector orthogonal to these pairs' vectors. */
  static double[] randomOutside(List<Eigenpair> pairs, int n, UniformRandomProvider random) {
    double[] x = new double[n];
    Streams.fillNormal(random, x);
    deflate(pairs, x);
    Vectors.scale(1 / Vectors.norm(x), x);
    return x;
  }
}
