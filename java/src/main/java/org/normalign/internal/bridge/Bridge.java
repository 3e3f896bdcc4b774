package org.normalign.internal.bridge;

import java.util.Arrays;
import java.util.function.Consumer;

/** Where R comes in. R has checked every value. */
public final class Bridge {
  private Bridge() {}

  /** The heap's limit in bytes. */
  public static double maxHeap() {
    return (double) Runtime.getRuntime().maxMemory();
  }

  /**
   * Opens a call. Each crossing from R has a fixed cost, so the small arguments come together.
   *
   * @param texts the call's name and its arguments' names, then the values of those that are text
   * @param numbers each argument's length, or -1 for text; then the values of the others
   */
  public static Job open(String[] texts, double[] numbers, int count) {
    Arguments arguments = new Arguments();
    int text = 1 + count;
    int number = count;
    for (int k = 0; k < count; k++) {
      int length = (int) numbers[k];
      if (length < 0) {
        arguments.put(texts[1 + k], texts[text++]);
      } else {
        arguments.put(texts[1 + k], Arrays.copyOfRange(numbers, number, number + length));
        number += length;
      }
    }
    return new Job(arguments, given -> plan(texts[0], given));
  }

  /** Reads a call's arguments, and returns its work. */
  private static Consumer<Job> plan(String call, Arguments arguments) {
    return switch (call) {
      case "align" -> PointCalls.align(arguments);
      case "statistics" -> PointCalls.statistics(arguments);
      case "generalize" -> PointCalls.generalize(arguments);
      case "place" -> PointCalls.place(arguments);
      case "shuffle_points" -> PointCalls.shufflePoints(arguments);
      case "normalise" -> SimulationCalls.normalise(arguments);
      case "sample" -> SimulationCalls.sample(arguments);
      case "draw_pairs" -> SimulationCalls.drawPairs(arguments);
      case "deal_pairs" -> SimulationCalls.dealPairs(arguments);
      case "embed" -> NetworkCalls.embed(arguments);
      case "embed_dense" -> NetworkCalls.embedDense(arguments);
      case "scree" -> NetworkCalls.scree(arguments);
      case "embed_jointly" -> NetworkCalls.embedJointly(arguments);
      case "swap_dyads" -> PermutationCalls.swapDyads(arguments);
      case "relabel_networks" -> PermutationCalls.relabelNetworks(arguments);
      case "memory" -> job -> job.put("bytes", Housekeeping.memory());
      case "watch" -> watch((long) arguments.number("fork"));
      default -> throw new IllegalStateException("the bridge has no call `" + call + "`");
    };
  }

  private static Consumer<Job> watch(long fork) {
    return job -> Housekeeping.watch(fork);
  }
}
