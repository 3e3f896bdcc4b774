package org.normalign.internal.runtime;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** A count of the work done, which another thread may read. Workers share their caller's. */
public final class Progress {
  private static final ThreadLocal<AtomicLong> COUNT = new ThreadLocal<>();

  private Progress() {}

  /** Runs a task, and adds its steps to this count, which may be null. */
  public static void watch(AtomicLong count, Runnable task) {
    AtomicLong before = COUNT.get();
    COUNT.set(count);
    try {
      task.run();
    } finally {
      COUNT.set(before);
    }
  }

  /** Does work whose own steps are not those that are being counted. */
  public static <T> T unwatched(Supplier<T> work) {
    AtomicLong before = COUNT.get();
    COUNT.remove();
    try {
      return work.get();
    } finally {
      COUNT.set(before);
    }
  }

  /** Counts finished steps, if anyone is watching. */
  public static void add(long steps) {
    AtomicLong count = current();
    if (count != null) {
      count.addAndGet(steps);
    }
  }

  /**
   * Counts a thousand steps as an error falls from its first value to a tolerance, by its
   * logarithm.
   */
  public static DoubleConsumer towards(double tolerance) {
    double[] firstAndDone = {Double.NaN, 0};
    return error -> {
      firstAndDone[0] = Double.isNaN(firstAndDone[0]) ? error : firstAndDone[0];
      double done =
          Math.floor(
              1000
                  * Math.min(
                      1,
                      Math.log(firstAndDone[0] / error) / Math.log(firstAndDone[0] / tolerance)));
      if (done > firstAndDone[1]) {
        add((long) (done - firstAndDone[1]));
        firstAndDone[1] = done;
      }
    };
  }

  static AtomicLong current() {
    return COUNT.get();
  }
}
