package org.normalign.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Runs work on several threads, and stops them all on a failure or an interrupt. */
public final class Workers {
  /** OpenBLAS overruns Java's default. */
  private static final long STACK_BYTES = 16 << 20;

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private static final ExecutorService THREADS = Executors.newCachedThreadPool(Workers::daemon);

  private Workers() {}

  /** A thread that does not keep Java alive. */
  public static Thread daemon(Runnable task) {
    Thread thread = new Thread(null, task, "normalign", STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /** Starts a task on a thread of its own. */
  public static Future<?> start(Runnable task) {
    return THREADS.submit(task);
  }

  /**
   * Does the tasks numbered below {@code count}, in no particular order.
   *
   * @param worker called once on each thread, so that it can hold a workspace
   */
  public static void forEach(int count, int threads, Supplier<IntConsumer> worker) {
    AtomicInteger next = new AtomicInteger();
    run(
        Math.min(Math.min(threads, count), CORES),
        () -> {
          IntConsumer task = worker.get();
          for (int k = next.getAndIncrement(); k < count; k = next.getAndIncrement()) {
            Cancellation.check();
            task.accept(k);
          }
        });
  }

  /** Runs the same task on each thread. */
  public static void run(int threads, Runnable task) {
    if (threads <= 1) {
      task.run();
      return;
    }
    AtomicLong count = Progress.current();
    var finished = new ExecutorCompletionService<Object>(THREADS);
    List<Future<?>> running = new ArrayList<>();
    try {
      for (int k = 0; k < threads; k++) {
        running.add(finished.submit(() -> Progress.watch(count, task), null));
      }
      for (int k = 0; k < threads; k++) {
        finished.take().get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) e.getCause();
    } finally {
      running.forEach(future -> future.cancel(true));
    }
  }
}
