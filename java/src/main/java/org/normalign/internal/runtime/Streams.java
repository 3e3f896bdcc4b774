package org.normalign.internal.runtime;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Random streams named by a seed and two counters, so no result depends on a schedule. */
public final class Streams {
  private Streams() {}

  /** The stream of this name. */
  public static UniformRandomProvider of(long seed, long major, long minor) {
    SplitMix64 state = new SplitMix64(mix(mix(mix(seed) + major) + minor));
    return new XoRoShiRo128PlusPlus(state.nextLong(), state.nextLong());
  }

  /** A fixed stream, for deterministic methods that need points in general position. */
  public static UniformRandomProvider fixed(long counter) {
    return of(0, counter, 0);
  }

  /** Overwrites out with standard normal draws. */
  public static void fillNormal(UniformRandomProvider random, double[] out) {
    var normal = ZigguratSampler.NormalizedGaussian.of(random);
    for (int i = 0; i < out.length; i++) {
      out[i] = normal.sample();
    }
  }

  private static long mix(long value) {
    return new SplitMix64(value).nextLong();
  }
}
