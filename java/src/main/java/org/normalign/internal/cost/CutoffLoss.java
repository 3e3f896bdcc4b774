package org.normalign.internal.cost;

import org.apache.commons.math3.distribution.ChiSquaredDistribution;

/** A loss that is the squared distance near zero, and grows more slowly beyond a cutoff. */
public interface CutoffLoss extends Loss {
  /** The share of Gaussian noise that counts as inliers. */
  double COVERAGE = 0.9999;

  /** The default cutoff, in standard deviations of the inliers' noise. */
  double cutoffMultiple(int d);

  /** The radius that holds this share of standard Gaussian noise. */
  static double gaussianRadius(int d, double share) {
    return Math.sqrt(new ChiSquaredDistribution(null, d).inverseCumulativeProbability(share));
  }
}
