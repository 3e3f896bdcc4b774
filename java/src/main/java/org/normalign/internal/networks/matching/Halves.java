package org.normalign.internal.networks.matching;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Two networks to match, of which the first is no larger.
 *
 * @param across the edges from the first's vertices to the second's, perhaps none
 * @param back those the other way
 * @param seeds for each vertex of the first, its known partner or -1
 */
public record Halves(Edges first, Edges second, Edges across, Edges back, int[] seeds) {
  int small() {
    return first.rows();
  }

  int large() {
    return second.rows();
  }

  Halves thinned(double share, UniformRandomProvider random) {
    return new Halves(
        first.thinned(share, random),
        second.thinned(share, random),
        across.thinned(share, random),
        back.thinned(share, random),
        seeds);
  }

  /** With a second network that is unrelated to the first, but for its degrees. */
  Halves unrelated(UniformRandomProvider random) {
    return new Halves(first, second.rewired(random), across, back.rewired(random), seeds);
  }

  /** Which vertices of the second have a known partner. */
  boolean[] seeded() {
    boolean[] taken = new boolean[large()];
    Arrays.stream(seeds).filter(seed -> seed >= 0).forEach(seed -> taken[seed] = true);
    return taken;
  }
}
