package org.normalign.internal.networks.comparison;

import java.util.Arrays;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.networks.eigen.NormEstimate;

/** The difference D of two networks with some dyads swapped, and its statistics. One a thread. */
final class SignedDifference {
  private static final double[] SIGNS = {1, -1};

  private final Links links;
  private final SignedRows rows;

  /** D times each vector of the basis. */
  private final double[][] images;

  private final double[][] basis;
  private final double[] weights;
  private final double[] signs;
  private final double[] ones;
  private final double[] scratch;
  private final NormEstimate norm;

  SignedDifference(Links links, SignedRows rows, int dyads, double[][] basis, double[] weights) {
    this.links = links;
    this.basis = basis;
    this.weights = weights;
    this.rows = rows;
    images = new double[basis.length][links.nodes()];
    signs = new double[dyads];
    Arrays.fill(signs, 1);
    ones = new double[links.nodes()];
    Arrays.fill(ones, 1);
    scratch = new double[links.nodes()];
    norm = new NormEstimate(links.nodes());
    project();
  }

  /** Swaps each dyad of the observed pair whose flip is 1. */
  SignedDifference swap(byte[] flips) {
    for (int k = 0; k < flips.length; k++) {
      signs[k] = SIGNS[flips[k]];
    }
    rows.flip(flips);
    project();
    return this;
  }

  private void project() {
    for (int k = 0; k < basis.length; k++) {
      rows.multiply(basis[k], images[k]);
    }
  }

  /** Takes a link's part out of one node's images. */
  void remove(int link, int node, int other) {
    for (int k = 0; k < basis.length; k++) {
      images[k][node] -= signs[links.units()[link]] * links.values()[link] * basis[k][other];
    }
  }

  /** A vertex's share of the positions component. */
  double share(int vertex) {
    double sum = 0;
    for (int node = vertex; node < scratch.length; node += links.vertices()) {
      for (int k = 0; k < basis.length; k++) {
        sum += weights[k] * images[k][node] * images[k][node];
      }
    }
    return sum;
  }

  /** Overwrites out with each vertex's share over its divisor. */
  double[] scores(double[] divisors, double[] out) {
    Arrays.fill(scratch, 0);
    for (int k = 0; k < basis.length; k++) {
      double[] image = images[k];
      double weight = weights[k];
      for (int node = 0; node < scratch.length; node++) {
        scratch[node] += weight * image[node] * image[node];
      }
    }
    for (int v = 0; v < out.length; v++) {
      out[v] =
          (scratch[v] + (scratch.length > out.length ? scratch[out.length + v] : 0)) / divisors[v];
    }
    return out;
  }

  /**
   * The squares of the totals, then the degrees, blocks, positions, vertex and spectral components.
   */
  double[] components(double[][] totals, double largestScore) {
    double[] out = new double[totals.length + 5];
    int at = 0;
    for (double[] total : totals) {
      out[at++] = Math.pow(Vectors.dot(total, signs), 2);
    }
    rows.multiply(ones, scratch);
    out[at] = Vectors.dot(scratch, scratch);
    for (int k = 0; k < basis.length; k++) {
      // Only the rows' nodes, so that a directed network gives U'DV.
      System.arraycopy(images[k], 0, scratch, 0, links.vertices());
      Arrays.fill(scratch, links.vertices(), scratch.length, 0);
      for (double[] vector : basis) {
        out[at + 1] += Math.pow(Vectors.dot(vector, scratch), 2);
      }
      out[at + 2] += weights[k] * Vectors.dot(images[k], images[k]);
    }
    out[at + 3] = largestScore;
    out[at + 4] = Math.pow(norm.of(rows), 2);
    return out;
  }
}
