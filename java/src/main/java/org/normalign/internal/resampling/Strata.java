package org.normalign.internal.resampling;

import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Blocks of items, within which a permutation must stay. */
public final class Strata {
  private final int[][] members;

  /** Takes each item's stratum. */
  public Strata(int[] strata) {
    members =
        IntStream.range(0, strata.length)
            .boxed()
            .collect(Collectors.groupingBy(item -> strata[item], TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(items -> items.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
  }

  /** The items of each stratum. Do not change them. */
  public int[][] members() {
    return members;
  }

  /** A copy of a value for each item, less its stratum's mean. Equal values become exactly 0. */
  public double[] centred(double[] values) {
    double[] out = new double[values.length];
    for (int[] items : members) {
      double mean = 0;
      for (int item : items) {
        mean += (values[item] - values[items[0]]) / items.length;
      }
      for (int item : items) {
        out[item] = values[item] - values[items[0]] - mean;
      }
    }
    return out;
  }
}
