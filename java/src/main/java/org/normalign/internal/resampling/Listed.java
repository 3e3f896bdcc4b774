package org.normalign.internal.resampling;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** Rearrangements that the user has made. */
record Listed(List<Rearrangement> others) implements Design {
  @Override
  public Rearrangement draw(UniformRandomProvider random) {
    return others.get(random.nextInt(others.size()));
  }
}
