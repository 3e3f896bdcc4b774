package org.normalign.internal.networks.comparison;

import java.util.Arrays;
import org.normalign.internal.linalg.Rows;
import org.normalign.internal.linalg.Vectors;
import org.normalign.internal.resampling.Strata;

/** Each vertex's row of {@code A U} in each network, and how far groups of networks explain it. */
final class VertexRows implements StepDown.Scores {
  private final Links links;
  private final double[][] basis;
  private final Strata strata;
  private final int[] labels;
  private final int[] sizes;
  private final int width;

  /** For each vertex, a run of {@code width} coordinates for each network. */
  private final double[][] rows;

  /** What removing links leaves of a row is rounding error below this sum of squares. */
  private final double[] negligible;

  VertexRows(Links links, double[][] basis, Strata strata, int[] labels) {
    this.links = links;
    this.basis = basis;
    this.strata = strata;
    this.labels = labels;
    sizes = sizes(labels);
    width = basis.length * links.nodes() / links.vertices();
    rows = new double[links.vertices()][labels.length * width];
    links.forEachEnd((link, node, other) -> add(link, node, other, 1));
    negligible = Arrays.stream(rows).mapToDouble(row -> 1e-22 * Vectors.dot(row, row)).toArray();
  }

  static int[] sizes(int[] labels) {
    int[] sizes = new int[Arrays.stream(labels).max().orElseThrow() + 1];
    Arrays.stream(labels).forEach(label -> sizes[label]++);
    return sizes;
  }

  private void add(int link, int node, int other, int sign) {
    int at = links.units()[link] * width + (node < links.vertices() ? 0 : basis.length);
    for (int k = 0; k < basis.length; k++) {
      rows[links.vertex(node)][at + k] += sign * links.values()[link] * basis[k][other];
    }
  }

  @Override
  public void remove(int link, int node, int other) {
    add(link, node, other, -1);
  }

  @Override
  public double of(int vertex) {
    double[][] row = centred(vertex, vertex + 1);
    double total = Math.pow(Rows.norm(row), 2);
    return total > 0 ? between(row, labels, new double[sizes.length][width])[0] / total : 0;
  }

  /** For each network, the coordinates of these vertices end to end, centred within strata. */
  double[][] centred(int first, int end) {
    double[][] out = new double[labels.length][(end - first) * width];
    double[] values = new double[labels.length];
    for (int v = first; v < end; v++) {
      for (int c = 0; c < width; c++) {
        for (int i = 0; i < values.length; i++) {
          values[i] = rows[v][i * width + c];
        }
        double[] centred = strata.centred(values);
        if (Vectors.dot(centred, centred) > negligible[v]) {
          for (int i = 0; i < values.length; i++) {
            out[i][(v - first) * width + c] = centred[i];
          }
        }
      }
    }
    return out;
  }

  /** Each vertex's sum of squares between the groups. {@code sums} is a row of room for each. */
  double[] between(double[][] centred, int[] groups, double[][] sums) {
    Arrays.stream(sums).forEach(sum -> Arrays.fill(sum, 0));
    for (int i = 0; i < groups.length; i++) {
      Vectors.addScaled(1 / Math.sqrt(sizes[groups[i]]), centred[i], sums[groups[i]]);
    }
    return squares(sums);
  }

  /** Each vertex's sum of squares over all rows. */
  double[] squares(double[][] coordinates) {
    double[] each = new double[coordinates[0].length];
    Rows.squaredColumnNorms(coordinates, each);
    double[] out = new double[each.length / width];
    for (int v = 0; v < out.length; v++) {
      for (int c = 0; c < width; c++) {
        out[v] += each[v * width + c];
      }
    }
    return out;
  }
}
