package org.normalign.internal.bridge;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.normalign.internal.runtime.Workers;

/** What a Java machine that lives inside R owes to the computer around it. */
final class Housekeeping {
  private static final long SMALL_HEAP = 512L << 20;
  private static final AtomicLong JOBS = new AtomicLong();
  private static final AtomicInteger OPEN = new AtomicInteger();
  private static final AtomicBoolean WAITING = new AtomicBoolean();

  private Housekeeping() {}

  /** The computer's memory, or its container's limit, in bytes. */
  static double memory() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
        ? (double) system.getTotalMemorySize()
        : Double.POSITIVE_INFINITY;
  }

  static void jobOpened() {
    JOBS.incrementAndGet();
    OPEN.incrementAndGet();
  }

  /** An idle heap is never collected, and so would stay at its largest for good. */
  static void jobClosed() {
    OPEN.decrementAndGet();
    if (Runtime.getRuntime().totalMemory() > SMALL_HEAP && !WAITING.getAndSet(true)) {
      inBackground(
          () -> {
            long seen;
            do {
              seen = JOBS.get();
              pause(3000);
            } while (seen != JOBS.get() || OPEN.get() > 0);
            WAITING.set(false);
            System.gc();
          });
    }
  }

  /**
   * Ends this process, and removes its folder, when the fork that it serves ends. A fork of R whose
   * parent is killed waits for it for ever, so then the fork is ended too. A new parent shows a
   * death even before the dead process is reaped.
   */
  static void watch(long fork, boolean forked, String folder) {
    ProcessHandle served = ProcessHandle.of(fork).orElseThrow();
    Optional<ProcessHandle> itsParent = served.parent();
    inBackground(
        () -> {
          while (served.isAlive() && (!forked || served.parent().equals(itsParent))) {
            pause(200);
          }
          if (forked && !served.parent().equals(itsParent)) {
            served.destroy();
          }
          endQuietly(folder);
        });
  }

  /** rJava turns Java's own exit into an R error on the wrong thread, which fills the terminal. */
  private static void endQuietly(String folder) {
    try {
      new ProcessBuilder(
              "sh", "-c", "rm -rf \"$0\"; kill -9 " + ProcessHandle.current().pid(), folder)
          .start();
    } catch (IOException e) {
      Runtime.getRuntime().halt(0);
    }
  }

  private static void inBackground(Runnable task) {
    Workers.daemon(task).start();
  }

  private static void pause(long milliseconds) {
    try {
      Thread.sleep(milliseconds);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
