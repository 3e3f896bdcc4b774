package org.normalign.internal.simulation;

import java.util.Collections;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs one task on several threads, and stops them all on a failure or an interrupt. */
final class Workers {
  private Workers() {}

  @SuppressWarnings("FutureReturnValueIgnored") // Each future is read in the order they finish.
  static void run(int threads, Runnable task) {
    if (threads == 1) {
      task.run();
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    var finished = new ExecutorCompletionService<Object>(pool);
    try {
      Collections.nCopies(threads, Executors.callable(task)).forEach(finished::submit);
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
      pool.shutdownNow();
    }
  }
}
