package org.normalign.internal.resampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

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

  /** A uniformly shuffled copy. */
  public int[] shuffled(int[] labels, UniformRandomProvider random) {
    int[] out = labels.clone();
    for (int[] items : members) {
      for (int k = items.length - 1; k > 0; k--) {
        swap(out, items[k], items[random.nextInt(k + 1)]);
      }
    }
    return out;
  }

  /** Every other arrangement of the labels. */
  public List<int[]> others(int[] labels) {
    List<int[]> all = new ArrayList<>();
    for (int[] next = following(labels); !Arrays.equals(next, labels); next = following(next)) {
      all.add(next);
    }
    return all;
  }

  /** As on an odometer, a stratum that comes round to its first order moves the next one on. */
  private int[] following(int[] labels) {
    int[] out = labels.clone();
    for (int[] items : members) {
      if (advance(out, items)) {
        break;
      }
    }
    return out;
  }

  /** Moves to the next order in the dictionary; false if that is the first again. */
  private static boolean advance(int[] labels, int[] items) {
    int pivot = items.length - 2;
    while (pivot >= 0 && labels[items[pivot]] >= labels[items[pivot + 1]]) {
      pivot--;
    }
    if (pivot >= 0) {
      int larger = items.length - 1;
      while (labels[items[larger]] <= labels[items[pivot]]) {
        larger--;
      }
      swap(labels, items[pivot], items[larger]);
    }
    for (int k = 1; pivot + k < items.length - k; k++) {
      swap(labels, items[pivot + k], items[items.length - k]);
    }
    return pivot >= 0;
  }

  private static void swap(int[] labels, int i, int j) {
    int kept = labels[i];
    labels[i] = labels[j];
    labels[j] = kept;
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
