package org.normalign.internal.points.bound;

import java.util.List;

/** A set of orthogonal matrices that branch and bound can price and split. */
interface Region {
  /** A new array with a matrix in its middle. */
  double[] centre();

  /** A lower bound on {@code <G, Q - W>} over its matrices Q, where W is the centre. */
  double largestFall(double[] gradient, double[] centre);

  /** Parts that cover it, or as much of it as no other region does. */
  List<Region> split();

  /** The largest angle by which one of its matrices can turn a vector away from the centre. */
  double size();
}
