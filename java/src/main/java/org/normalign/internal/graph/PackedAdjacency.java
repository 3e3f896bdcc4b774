package org.normalign.internal.graph;

import java.util.Arrays;
import org.normalign.internal.eigen.SymmetricOperator;

/**
 * A dense 0/1 matrix, one bit an entry. A product tabulates the 256 sums of each eight coordinates,
 * so that one look-up stands for eight entries.
 */
final class PackedAdjacency implements SymmetricOperator {
  /** For each stretch of 32 columns, a word for each row. */
  private final int[][] words;

  private final long entries;
  private final double[] sums = new double[4 * 256];

  PackedAdjacency(SparseMatrix matrix) {
    words = new int[(matrix.size() + 31) / 32][matrix.size()];
    entries = matrix.entries();
    int[] columns = matrix.columns();
    for (int i = 0; i < matrix.size(); i++) {
      for (int k = matrix.starts()[i]; k < matrix.starts()[i + 1]; k++) {
        words[columns[k] >> 5][i] |= 1 << (columns[k] & 31);
      }
    }
  }

  @Override
  public int size() {
    return words[0].length;
  }

  @Override
  public long entries() {
    return entries;
  }

  @Override
  public void multiply(double[] x, double[] out) {
    Arrays.fill(out, 0);
    for (int stretch = 0; stretch < words.length; stretch++) {
      for (int bit = 0; bit < Math.min(32, x.length - 32 * stretch); bit++) {
        int table = 256 * (bit / 8);
        int known = 1 << (bit % 8);
        double entry = x[32 * stretch + bit];
        for (int k = table; k < table + known; k++) {
          sums[k + known] = sums[k] + entry;
        }
      }
      addLookups(words[stretch], sums, out);
    }
  }

  private static void addLookups(int[] words, double[] sums, double[] out) {
    for (int i = 0; i < out.length; i++) {
      int word = words[i];
      out[i] +=
          (sums[word & 255] + sums[256 + (word >>> 8 & 255)])
              + (sums[512 + (word >>> 16 & 255)] + sums[768 + (word >>> 24)]);
    }
  }
}
