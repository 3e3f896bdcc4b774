package org.normalign.internal.resampling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The rearrangements that a null hypothesis allows. */
public interface Design {
  /** One of them, each as likely as another. */
  Rearrangement draw(UniformRandomProvider random);

  /** All but the observed one. */
  List<Rearrangement> others();

  /** Shuffles within strata. With a single stratum they are free. */
  static Design within(int[] strata) {
    return within(strata, IntStream.range(0, strata.length).toArray());
  }

  /** The same, but {@link #others} lists each arrangement of these labels only once. */
  static Design within(int[] strata, int[] labels) {
    return new Shuffles(new Strata(strata), labels);
  }

  /** Exchanges whole subjects that have as many items, and keeps the order within each. */
  static Design wholeSubjects(int[] subjects) {
    return new WholeSubjects(subjects);
  }

  /** Flips the sign of each item, or not. */
  static Design signFlips(int items) {
    return new SignFlips(items, new int[0]);
  }

  /** Flips the signs of whole subjects, which count from 0. */
  static Design signFlips(int[] subjects) {
    return new SignFlips(Arrays.stream(subjects).max().orElseThrow() + 1, subjects);
  }

  /** These orders, of items that count from 0. */
  static Design listed(List<int[]> orders) {
    return new Listed(orders.stream().map(Rearrangement::of).toList());
  }
}
