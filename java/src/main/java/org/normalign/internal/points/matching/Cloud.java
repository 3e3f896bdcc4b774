package org.normalign.internal.points.matching;

import java.util.Arrays;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.points.orthogonal.Pose;

/** Points, one a row, in a fixed random order so that the first few are a sample. */
final class Cloud {
  final double[][] points;
  final KdTree tree;

  /** The median squared distance from a point to its nearest distinct neighbour. */
  final double spacing;

  /** Those squared distances, for some of the points. */
  final double[] gaps;

  Cloud(double[][] points) {
    this.points = points;
    tree = new KdTree(points);
    KdTree.Found found = new KdTree.Found(Math.min(points.length, 8));
    gaps = new double[Math.min(points.length, 1000)];
    Arrays.setAll(
        gaps,
        k ->
            Arrays.stream(tree.search(points[k], Double.MAX_VALUE, found).squares)
                .filter(square -> square > 1e-20)
                .findFirst()
                .orElse(1e-4));
    spacing = Vectors.median(gaps);
  }

  int size() {
    return points.length;
  }

  /** At most that many of the points. */
  Cloud sample(int count) {
    return count >= size() ? this : new Cloud(Arrays.copyOf(points, count));
  }

  static double distance(double[] p, double[] q) {
    double square = 0;
    for (int i = 0; i < p.length; i++) {
      square += (p[i] - q[i]) * (p[i] - q[i]);
    }
    return Math.sqrt(square);
  }

  static double[] move(Pose pose, double[] point, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double sum = 0;
      for (int j = 0; j < out.length; j++) {
        sum += pose.rotation[i * out.length + j] * point[j];
      }
      out[i] = pose.scale * sum + pose.shift[i];
    }
    return out;
  }
}
