package org.normalign.internal.bridge;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.normalign.internal.linalg.Heap;

/**
 * Work on its own thread, which R polls so that Ctrl-C stays live. The work can put a question to
 * R, which the polling loop answers. Results are named arrays and strings.
 */
public final class Job {
  private static final int RUNNING = 0;
  private static final int DONE = 1;
  private static final int FAILED = 2;
  private static final int ASKING = 3;
  private static final ExecutorService THREADS = Executors.newCachedThreadPool(Job::daemon);

  private final BlockingQueue<Integer> events = new ArrayBlockingQueue<>(2);
  private final BlockingQueue<Double> answers = new ArrayBlockingQueue<>(1);
  private final Map<String, Object> results = Collections.synchronizedMap(new LinkedHashMap<>());
  private Future<?> running;

  private Job() {}

  static Job start(Consumer<Job> work) {
    Job job = new Job();
    job.running = THREADS.submit(() -> job.events.add(job.attempt(work)));
    return job;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "normalign");
    thread.setDaemon(true);
    return thread;
  }

  private int attempt(Consumer<Job> work) {
    try {
      work.accept(this);
      return DONE;
    } catch (Heap.TooSmallException e) {
      results.clear();
      put("needed_bytes", new double[] {e.neededBytes});
    } catch (OutOfMemoryError e) {
      results.clear();
      put("needed_bytes", new double[] {Double.NaN});
    } catch (RuntimeException | Error e) {
      results.clear();
      put("message", e instanceof IllegalArgumentException ? e.getMessage() : e.toString());
    }
    return FAILED;
  }

  /** Stores a {@code double[]}, an {@code int[]} or a string. */
  void put(String name, Object value) {
    results.put(name, value);
  }

  /** Hands R an array, under the name "question", and waits for its number. */
  double ask(double[] question) {
    put("question", question);
    events.add(ASKING);
    try {
      return answers.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } finally {
      results.remove("question");
    }
  }

  /** Waits at most this long; returns 0 if running, 1 if done, 2 if failed, 3 if asking. */
  public int await(int milliseconds) throws InterruptedException {
    Integer event = events.poll(milliseconds, TimeUnit.MILLISECONDS);
    return event == null ? RUNNING : event;
  }

  /** Answers the open question. */
  public void answer(double value) {
    answers.add(value);
  }

  /** Each result's name followed by its JNI type. */
  public String[] contents() {
    return results.entrySet().stream()
        .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue().getClass().descriptorString()))
        .toArray(String[]::new);
  }

  public double[] doubles(String name) {
    return (double[]) results.get(name);
  }

  public int[] integers(String name) {
    return (int[]) results.get(name);
  }

  public String text(String name) {
    return (String) results.get(name);
  }

  /** Stops the work and frees its arrays, without waiting for R's garbage collector. */
  public void close() {
    running.cancel(true);
    results.clear();
  }
}
