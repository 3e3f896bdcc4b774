package org.normalign.internal.networks.comparison;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.resampling.Design;
import org.normalign.internal.resampling.Resampler;
import org.normalign.internal.resampling.Strata;
import org.normalign.internal.runtime.Heap;
import org.normalign.internal.runtime.Streams;

/** Compares groups of networks by giving whole networks other labels. It runs once. */
public final class GroupComparison {
  private final Links links;
  private final int[] strata;
  private final int[] labels;
  private final int[] sizes;
  private final double[][] grams;
  private final VertexRows rows;
  private final double[][] whole;
  private final double[] totals;

  /**
   * Plans a test.
   *
   * @param links with networks as units
   * @param basis rows of a number for each node, which no label has influenced
   * @param labels each network's group, from 0
   * @param grams centred inner products of the networks, flat, each of which gives a component
   */
  public GroupComparison(
      Links links, double[][] basis, int[] strata, int[] labels, double[][] grams, int threads) {
    sizes = VertexRows.sizes(labels);
    Heap.require(
        32.0 * links.count()
            + 8.0
                * links.nodes()
                * basis.length
                * (3.0 * labels.length + threads * (sizes.length + 2.0)));
    this.links = links;
    this.strata = strata;
    this.labels = labels;
    this.grams = grams;
    rows = new VertexRows(links, basis, new Strata(strata), labels);
    whole = rows.centred(0, links.vertices());
    totals = rows.squares(whole);
  }

  /** The inner products of the networks' centred positions, flat. */
  public double[] gram() {
    double[] gram = new double[labels.length * labels.length];
    Rows.cross(whole, whole, gram);
    return gram;
  }

  /**
   * The components are the R-squared of each Gram matrix, of the positions, and of the best vertex.
   */
  public Resamples run(Resampler resampler) {
    int count = resampler.count();
    Heap.require(64.0 * count);
    double[][] room = room();
    double[][] components = new double[count + 1][];
    components[0] = components(labels, room);
    double[] observed = shares(rows.between(whole, labels, room), totals);
    double floor =
        StepDown.floor(
            k ->
                components(Design.within(strata).draw(Streams.fixed(k)).apply(labels), room)[
                    grams.length + 1]);
    StepDown stepDown = new StepDown(links, rows, floor);
    double[][] peeled = rows.centred(0, links.vertices());
    double[] peeledTotals = rows.squares(peeled);
    resampler.forEach(
        () -> {
          double[][] sums = room();
          return (shuffle, k) -> {
            int[] groups = shuffle.apply(labels);
            components[k + 1] = components(groups, sums);
            stepDown.add(
                components[k + 1][grams.length + 1],
                shares(rows.between(peeled, groups, sums), peeledTotals));
          };
        });
    return new Resamples(components, observed, stepDown.adjusted(count));
  }

  private double[][] room() {
    return new double[sizes.length][whole[0].length];
  }

  private double[] components(int[] groups, double[][] sums) {
    double[] out = new double[grams.length + 2];
    for (int k = 0; k < grams.length; k++) {
      out[k] = explained(grams[k], groups);
    }
    double[] between = rows.between(whole, groups, sums);
    out[grams.length] = Vectors.sum(between) / (Vectors.sum(totals) + Double.MIN_NORMAL);
    out[grams.length + 1] = Vectors.maxAbs(shares(between, totals));
    return out;
  }

  private double explained(double[] gram, int[] groups) {
    double between = 0;
    double total = 0;
    for (int i = 0; i < groups.length; i++) {
      total += gram[i * groups.length + i];
      for (int j = 0; j < groups.length; j++) {
        between += groups[i] == groups[j] ? gram[i * groups.length + j] / sizes[groups[i]] : 0;
      }
    }
    return total > 0 ? Math.max(0, between / total) : 0;
  }

  private static double[] shares(double[] between, double[] totals) {
    Arrays.setAll(between, v -> totals[v] > 0 ? between[v] / totals[v] : 0);
    return between;
  }
}
