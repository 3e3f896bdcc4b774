package org.normalign.internal.networks.comparison;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.resampling.Resampler;
import org.normalign.internal.runtime.Heap;

/** Compares two networks by swapping dyads between them, which flips signs in their difference. */
public final class PairComparison {
  private final Links links;
  private final double[][] totals;
  private final SignedRows layout;
  private final double[][] basis;
  private final double[] weights;

  /**
   * Plans a test. Nothing but the links' and the totals' signs may depend on which network is
   * which.
   *
   * @param difference the first network less the second, with dyads as units
   * @param totals rows of a number for each dyad, whose signed sums are components; at least one
   * @param basis rows of a number for each node: the mean network's leading vectors
   * @param weights what each of those counts for in a position
   */
  public PairComparison(Links difference, double[][] totals, double[][] basis, double[] weights) {
    links = difference;
    Heap.require(100.0 * links.count());
    layout = new SignedRows(links);
    this.totals = totals;
    this.basis = basis;
    this.weights = weights;
  }

  private SignedDifference observed() {
    return new SignedDifference(links, new SignedRows(layout), totals[0].length, basis, weights);
  }

  /** The resampler's items are the dyads, and only its signs count. */
  public Resamples run(Resampler resampler) {
    int swaps = resampler.count();
    double each = 16.0 * links.count() + 8.0 * links.nodes() * (basis.length + 8);
    Heap.require(80.0 * links.count() + 100.0 * swaps + (2 + resampler.threads()) * each);
    int n = links.vertices();
    double[] divisors = divisors();
    SignedDifference actual = observed();
    double[] scores = actual.scores(divisors, new double[n]);
    double[][] components = new double[swaps + 1][];
    components[0] = actual.components(totals, Vectors.maxAbs(scores));
    SignedDifference pilot = observed();
    double floor =
        StepDown.floor(
            k ->
                Vectors.maxAbs(
                    pilot.swap(resampler.pilot(k).flips()).scores(divisors, new double[n])));
    Peeled peeled = new Peeled(actual, divisors.clone());
    StepDown stepDown = new StepDown(links, peeled, floor);
    int[] removed = peeled.removed.build().toArray();
    resampler.forEach(
        () -> {
          SignedDifference swapped = observed();
          double[] work = new double[n];
          return (tosses, swap) -> {
            double largest = Vectors.maxAbs(swapped.swap(tosses.flips()).scores(divisors, work));
            components[swap + 1] = swapped.components(totals, largest);
            for (int k = 0; k < removed.length; k += 3) {
              swapped.remove(removed[k], removed[k + 1], removed[k + 2]);
            }
            stepDown.add(largest, swapped.scores(peeled.divisors, work));
          };
        });
    return new Resamples(components, scores, stepDown.adjusted(swaps));
  }

  /** Each vertex's mean share under swaps, plus a tenth of the average, to quiet the smallest. */
  private double[] divisors() {
    double[] divisors = new double[links.vertices()];
    links.forEachEnd(
        (link, node, other) ->
            divisors[links.vertex(node)] += (node == other ? 2 : 1) * variance(link, other));
    double ridge = 0.1 * Vectors.sum(divisors) / divisors.length + Double.MIN_NORMAL;
    Arrays.setAll(divisors, v -> divisors[v] + ridge);
    return divisors;
  }

  private double variance(int link, int other) {
    double sum = 0;
    for (int k = 0; k < basis.length; k++) {
      sum += weights[k] * basis[k][other] * basis[k][other];
    }
    return sum * links.values()[link] * links.values()[link];
  }

  /** The observed scores as links are removed, with a list of them for the swaps to repeat. */
  private final class Peeled implements StepDown.Scores {
    private final SignedDifference difference;
    private final double[] divisors;
    private final IntStream.Builder removed = IntStream.builder();

    Peeled(SignedDifference difference, double[] divisors) {
      this.difference = difference;
      this.divisors = divisors;
    }

    @Override
    public double of(int vertex) {
      return difference.share(vertex) / divisors[vertex];
    }

    @Override
    public void remove(int link, int node, int other) {
      difference.remove(link, node, other);
      divisors[links.vertex(node)] -= variance(link, other);
      removed.add(link).add(node).add(other);
    }
  }
}
