package org.normalign.internal.resampling;

import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Vectors;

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

  /** Takes its stratum's mean from each item's row. Equal rows become exactly 0. */
  public void centre(double[][] rows) {
    for (int[] items : members) {
      double[] first = rows[items[0]].clone();
      double[] mean = new double[first.length];
      for (int item : items) {
        Vectors.addScaled(-1, first, rows[item]);
        Vectors.addScaled(1.0 / items.length, rows[item], mean);
      }
      for (int item : items) {
        Vectors.addScaled(-1, mean, rows[item]);
      }
    }
  }
}
