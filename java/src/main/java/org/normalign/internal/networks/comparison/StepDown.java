package org.normalign.internal.networks.comparison;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.normalign.internal.runtime.Cancellation;

/**
 * P-values for vertices, adjusted for their number. A changed vertex also changes its neighbours'
 * rows. So vertices are peeled off from the most extreme, and each takes its links with it.
 */
final class StepDown {
  /** A statistic of each vertex, from which links can be removed. */
  interface Scores {
    double of(int vertex);

    /** Removes from {@code node} its link to {@code other}. */
    void remove(int link, int node, int other);
  }

  private record Candidate(int vertex, double score) {}

  /** Resamples that equal the observed data must count, despite rounding. */
  private static final double TIE = 1 - 1e-9;

  /** Each vertex's place in the order of peeling; those that were left share the last. */
  private final int[] place;

  private final double[] thresholds;
  private final AtomicIntegerArray exceedances;

  /**
   * Peels the observed data, which leaves each vertex's score as it was when its turn came.
   *
   * @param floor a score so far below the resampled maxima that its p-value is taken as 1
   */
  StepDown(Links links, Scores scores, double floor) {
    int n = links.vertices();
    int[][] incident = links.byVertex();
    place = new int[n];
    Arrays.fill(place, n);
    double[] current = IntStream.range(0, n).mapToDouble(scores::of).toArray();
    PriorityQueue<Candidate> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble((Candidate c) -> -c.score)
                .thenComparingInt(Candidate::vertex));
    IntStream.range(0, n).forEach(v -> queue.add(new Candidate(v, current[v])));
    double[] peeled = new double[n];
    int count = 0;
    while (!queue.isEmpty() && queue.peek().score > floor) {
      Cancellation.check();
      Candidate top = queue.remove();
      if (place[top.vertex] == n && top.score == current[top.vertex]) {
        place[top.vertex] = count;
        peeled[count++] = top.score;
        for (int neighbour : detach(links, top.vertex, incident[top.vertex], scores)) {
          current[neighbour] = scores.of(neighbour);
          if (current[neighbour] > floor) {
            queue.add(new Candidate(neighbour, current[neighbour]));
          }
        }
      }
    }
    thresholds = Arrays.copyOf(peeled, count);
    exceedances = new AtomicIntegerArray(count);
    Arrays.setAll(place, v -> Math.min(place[v], thresholds.length));
  }

  private Set<Integer> detach(Links links, int vertex, int[] incident, Scores scores) {
    Set<Integer> touched = new HashSet<>();
    for (int link : incident) {
      boolean leaves = links.vertex(links.from()[link]) == vertex;
      int node = leaves ? links.to()[link] : links.from()[link];
      if (place[links.vertex(node)] == place.length) {
        scores.remove(link, node, leaves ? links.from()[link] : links.to()[link]);
        touched.add(links.vertex(node));
      }
    }
    return touched;
  }

  /** A floor, from the largest score in each of a few fixed resamples. */
  static double floor(IntToDoubleFunction largest) {
    return 0.7 * IntStream.range(0, 8).mapToDouble(largest).min().orElseThrow();
  }

  /**
   * Takes in one resample, from any thread.
   *
   * @param largest the largest score with no link removed, which makes the first step exact
   * @param scores each vertex's score without the links that peeling took from it
   */
  void add(double largest, double[] scores) {
    double[] best = new double[thresholds.length + 1];
    for (int v = 0; v < scores.length; v++) {
      if (scores[v] > best[place[v]]) {
        best[place[v]] = scores[v];
      }
    }
    for (int k = thresholds.length - 1; k >= 0; k--) {
      best[k] = Math.max(best[k], best[k + 1]);
      if ((k == 0 ? largest : best[k]) >= TIE * thresholds[k]) {
        exceedances.incrementAndGet(k);
      }
    }
  }

  double[] adjusted(int resamples) {
    double[] byPlace = new double[thresholds.length + 1];
    for (int k = 0; k < thresholds.length; k++) {
      // Once one vertex has changed, others too faint to peel may still disturb their neighbours.
      // Counted once, exceedances let in up to 7.7% of false flags at level 0.05.
      double exceeded = Math.min(resamples, (k == 0 ? 1.0 : 2.0) * exceedances.get(k));
      byPlace[k] = Math.max(k == 0 ? 0 : byPlace[k - 1], (1 + exceeded) / (1.0 + resamples));
    }
    byPlace[thresholds.length] = 1;
    return Arrays.stream(place).mapToDouble(k -> byPlace[k]).toArray();
  }
}
