package org.normalign.internal.resampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Permutations within strata, of items that carry these labels. */
record Shuffles(Strata strata, int[] labels) implements Design {
  @Override
  public Rearrangement draw(UniformRandomProvider random) {
    int[] order = IntStream.range(0, labels.length).toArray();
    for (int[] items : strata.members()) {
      for (int k = items.length - 1; k > 0; k--) {
        swap(order, items[k], items[random.nextInt(k + 1)]);
      }
    }
    return Rearrangement.of(order);
  }

  @Override
  public List<Rearrangement> others() {
    List<Rearrangement> all = new ArrayList<>();
    for (int[] next = following(labels); !Arrays.equals(next, labels); next = following(next)) {
      all.add(leadingTo(next));
    }
    return all;
  }

  private Rearrangement leadingTo(int[] arranged) {
    int[] order = IntStream.range(0, labels.length).toArray();
    for (int[] items : strata.members()) {
      for (int k = 0; k < items.length; k++) {
        int from = k;
        while (labels[order[items[from]]] != arranged[items[k]]) {
          from++;
        }
        swap(order, items[k], items[from]);
      }
    }
    return Rearrangement.of(order);
  }

  /** As on an odometer, a stratum that comes round to its first order moves the next one on. */
  private int[] following(int[] labels) {
    int[] out = labels.clone();
    for (int[] items : strata.members()) {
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
}
