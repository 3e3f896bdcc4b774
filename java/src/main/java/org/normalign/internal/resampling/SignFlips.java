package org.normalign.internal.resampling;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A toss of a coin for each subject.
 *
 * @param subjects each item's subject, or an empty array if each is its own
 */
record SignFlips(int coins, int[] subjects) implements Design {
  @Override
  public Rearrangement draw(UniformRandomProvider random) {
    byte[] flips = new byte[coins];
    for (int first = 0; first < coins; first += Long.SIZE) {
      unpack(random.nextLong(), first, flips);
    }
    return byItem(flips);
  }

  @Override
  public List<Rearrangement> others() {
    return IntStream.range(1, Math.toIntExact(1L << Math.min(coins, 62)))
        .mapToObj(tosses -> byItem(unpack(tosses, 0, new byte[coins])))
        .toList();
  }

  private static byte[] unpack(long tosses, int first, byte[] flips) {
    for (int k = Math.min(Long.SIZE, flips.length - first) - 1; k >= 0; k--) {
      flips[first + k] = (byte) (tosses >>> k & 1);
    }
    return flips;
  }

  private Rearrangement byItem(byte[] tosses) {
    byte[] flips = subjects.length == 0 ? tosses : new byte[subjects.length];
    for (int item = 0; item < subjects.length; item++) {
      flips[item] = tosses[subjects[item]];
    }
    return new Rearrangement(Rearrangement.NONE.order(), flips);
  }
}
