package org.normalign.internal.networks.comparison;

import java.util.List;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.resampling.Rearrangement;
import org.normalign.internal.resampling.Resampler;
import org.normalign.internal.runtime.Heap;

/**
 * The squared difference between the networks before and after each time, from Gram matrices whose
 * rows sum to 0.
 *
 * @param bases for each Gram matrix, orthonormal rows for the covariates that were taken out of it
 * @param margin the fewest networks on either side
 */
public record CusumScan(List<double[][]> grams, List<double[][]> bases, int margin) {
  /**
   * The largest of each Gram matrix's scan: a row for the observed order, then one for each
   * resample.
   */
  public double[][] run(Resampler resampler) {
    Heap.require((40.0 + 8 * grams.size()) * resampler.count());
    double[][] out = new double[resampler.count() + 1][];
    out[0] = largest(Rearrangement.NONE);
    resampler.forEach(() -> (order, k) -> out[k + 1] = largest(order));
    return out;
  }

  private double[] largest(Rearrangement order) {
    return IntStream.range(0, grams.size())
        .mapToDouble(k -> largest(grams.get(k), bases.get(k), order))
        .toArray();
  }

  /** A running sum of whole rows, which the JIT vectorises, gives each next inner product. */
  private double largest(double[][] gram, double[][] basis, Rearrangement order) {
    int length = gram.length;
    double[] running = new double[length];
    double[] along = new double[basis.length];
    double squared = 0;
    double largest = 0;
    for (int before = 1; before <= length - margin; before++) {
      int next = order.source(before - 1);
      squared += 2 * running[next] + gram[next][next];
      Vectors.addScaled(1, gram[next], running);
      for (int j = 0; j < along.length; j++) {
        along[j] += basis[j][next];
      }
      double left = before - Vectors.dot(along, along);
      if (before >= margin && left > 0.5) {
        largest = Math.max(largest, squared / left);
      }
    }
    return largest;
  }
}
