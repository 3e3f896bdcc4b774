package org.normalign.internal.runtime;

/** Refuses work that cannot fit, before any of it is done. */
public final class Heap {
  /** The collector needs room of its own around large arrays. */
  private static final double USABLE_SHARE = 0.8;

  private Heap() {}

  /** The bytes that one job may plan to use. */
  public static double budget() {
    return USABLE_SHARE * (double) Runtime.getRuntime().maxMemory();
  }

  /** Throws {@link TooSmallException} if that many bytes are over the budget. */
  public static void require(double bytes) {
    if (bytes > budget()) {
      throw new TooSmallException(bytes / USABLE_SHARE);
    }
  }

  /** The heap's limit is below what the work needs. */
  public static final class TooSmallException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public final double neededBytes;

    TooSmallException(double neededBytes) {
      super("needs a heap of about " + Math.round(neededBytes / (1 << 20)) + " MB");
      this.neededBytes = neededBytes;
    }
  }
}
