package org.normalign.internal.simulation;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Runs one task on several threads, and stops them all on a failure or an interrupt. */
final class Workers {
  private Workers() {}

  static void run(int threads, Runnable task) {
    if (threads == 1) {
      task.run();
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    var finished = new ExecutorCompletionService<Object>(pool);
    Set<Future<Object>> running = new HashSet<>();
    try {
      for (int k = 0; k < threads; k++) {
        running.add(finished.submit(Executors.callable(task)));
      }
      while (!running.isEmpty()) {
        Future<Object> done = finished.take();
        running.remove(done);
        done.get();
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
