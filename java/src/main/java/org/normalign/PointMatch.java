package org.normalign;

import java.util.Arrays;
import java.util.Optional;
import org.normalign.internal.points.matching.Doubt;
import org.normalign.internal.points.matching.PointMatcher;

/** The result of {@link Procrustes#match}. Immutable. */
public final class PointMatch {
  private final PointMatcher.Match match;

  PointMatch(PointMatcher.Match match) {
    this.match = match;
  }

  /** The robust fit of the pairs. */
  public Fit fit() {
    return new Fit(match.fit());
  }

  /** Each a row of x and then its row of y. A point without a partner is in none. */
  public int[][] pairs() {
    return Arrays.stream(match.pairs()).map(int[]::clone).toArray(int[][]::new);
  }

  /** Why the pose may be wrong, in words. Empty unless it is ambiguous. */
  public Optional<String> ambiguity() {
    return match.doubt() == Doubt.NONE ? Optional.empty() : Optional.of(match.doubt().reason);
  }
}
