package org.normalign.internal.points.cost;

import java.util.List;

/** The built-in criteria. */
public final class Criteria {
  public static final Loss FROBENIUS = new SquaredLoss();
  public static final Criterion SPECTRAL = new SpectralNorm();
  public static final Loss ROBUST = new DistanceLoss();
  public static final CutoffLoss HUBER = new HuberLoss();
  public static final CutoffLoss TUKEY = new TukeyLoss();
  public static final CutoffLoss TRUNCATED = new TruncatedLoss();

  private static final List<Criterion> ALL =
      List.of(FROBENIUS, SPECTRAL, ROBUST, HUBER, TUKEY, TRUNCATED);

  private Criteria() {}

  /** The one that users call by this name. */
  public static Criterion named(String name) {
    for (Criterion criterion : ALL) {
      if (criterion.name().equals(name)) {
        return criterion;
      }
    }
    throw new IllegalArgumentException("there is no norm called " + name);
  }
}
