package org.normalign.internal.networks.matching;

import java.util.Arrays;

/**
 * One thread's squares, which serve attempt after attempt. Fresh ones would stay in a large heap as
 * garbage, many times the size.
 */
final class Workspace {
  private final int size;
  private final float[][][] floats = new float[4][][];
  private final byte[][][] bytes = new byte[4][][];

  Workspace(int size) {
    this.size = size;
  }

  /** One of four squares, as it was left. */
  float[][] floats(int slot) {
    if (floats[slot] == null) {
      floats[slot] = new float[size][size];
    }
    return floats[slot];
  }

  /** One of four squares of zeros. */
  byte[][] bytes(int slot) {
    if (bytes[slot] == null) {
      bytes[slot] = new byte[size][size];
    }
    Arrays.stream(bytes[slot]).forEach(row -> Arrays.fill(row, (byte) 0));
    return bytes[slot];
  }
}
