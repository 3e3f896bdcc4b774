package org.normalign.internal.runtime;

import java.util.concurrent.atomic.AtomicLong;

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

  /** Counts finished steps, if anyone is watching. */
  public static void add(long steps) {
    AtomicLong count = current();
    if (count != null) {
      count.addAndGet(steps);
    }
  }

  static AtomicLong current() {
    return COUNT.get();
  }
}
