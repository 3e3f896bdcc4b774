package org.normalign.internal.bridge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.normalign.internal.runtime.Heap;
import org.normalign.internal.runtime.Progress;
import org.normalign.internal.runtime.Workers;

/**
 * Work on its own thread, which R polls so that Ctrl-C stays live. The work can put a question to
 * R, which the polling loop answers. Results are named arrays and strings.
 */
public final class Job {
  private static final int RUNNING = 0;
  private static final int DONE = 1;
  private static final int FAILED = 2;
  private static final int ASKING = 3;
  private final AtomicLong steps = new AtomicLong();

  private final BlockingQueue<Integer> events = new ArrayBlockingQueue<>(2);
  private final BlockingQueue<Double> answers = new ArrayBlockingQueue<>(1);
  private final Map<String, Object> results = Collections.synchronizedMap(new LinkedHashMap<>());
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Arguments arguments;
  private final Function<Arguments, Consumer<Job>> plan;
  private Future<?> running;

  Job(Arguments arguments, Function<Arguments, Consumer<Job>> plan) {
    this.arguments = arguments;
    this.plan = plan;
    Housekeeping.jobOpened();
  }

  /** Adds a large argument, before the first {@link #await}. */
  public void give(String name, double[] value) {
    arguments.put(name, value);
  }

  /** Adds a large argument, before the first {@link #await}. */
  public void give(String name, int[] value) {
    arguments.put(name, value);
  }

  /** Adds to an argument that is a list, before the first {@link #await}. */
  public void append(String name, double[] value) {
    arguments.append(name, value);
  }

  /** Adds to an argument that is a list, before the first {@link #await}. */
  public void append(String name, int[] value) {
    arguments.append(name, value);
  }

  private void run() {
    int state = attempt();
    ended.countDown();
    events.add(state);
  }

  private int attempt() {
    try {
      Consumer<Job> work = plan.apply(arguments);
      arguments.requireAllRead();
      work.accept(this);
      return DONE;
    } catch (Heap.TooSmallException e) {
      results.clear();
      put("needed_bytes", e.neededBytes);
    } catch (OutOfMemoryError e) {
      results.clear();
      put("needed_bytes", Double.NaN);
    } catch (RuntimeException | Error e) {
      results.clear();
      put("message", e instanceof IllegalArgumentException ? e.getMessage() : e.toString());
    }
    return FAILED;
  }

  /** Stores a number, a flag, a string, a {@code double[]} or an {@code int[]}. */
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

  /**
   * Starts the work if need be, and waits at most this long. Returns 0 if running, 1 if done, 2 if
   * failed, 3 if asking.
   */
  public int await(int milliseconds) throws InterruptedException {
    if (running == null) {
      running = Workers.start(() -> Progress.watch(steps, this::run));
    }
    Integer event = events.poll(milliseconds, TimeUnit.MILLISECONDS);
    return event == null ? RUNNING : event;
  }

  /** The steps of work done since this was last asked. */
  public double newSteps() {
    return (double) steps.getAndSet(0);
  }

  /** Answers the open question. */
  public void answer(double value) {
    answers.add(value);
  }

  /** For each result its name, its kind, and its value if that is text. */
  public String[] contents() {
    List<String> out = new ArrayList<>();
    results.forEach(
        (name, value) ->
            Collections.addAll(out, name, kind(value), value instanceof String text ? text : ""));
    return out.toArray(String[]::new);
  }

  private static String kind(Object value) {
    if (value instanceof double[] || value instanceof int[]) {
      return value instanceof int[] ? "integers" : "doubles";
    }
    return value instanceof String ? "text" : value instanceof Boolean ? "flag" : "number";
  }

  /** For each result of {@link #contents}, its value if it is a number or a flag. */
  public double[] scalars() {
    return results.values().stream()
        .mapToDouble(
            value ->
                value instanceof Number number ? number.doubleValue() : value.equals(true) ? 1 : 0)
        .toArray();
  }

  public double[] doubles(String name) {
    return (double[]) results.get(name);
  }

  public int[] integers(String name) {
    return (int[]) results.get(name);
  }

  /** Stops the work and frees its arrays, without waiting for R's garbage collector. */
  public void close() throws InterruptedException {
    if (running != null) {
      running.cancel(true);
      // R should get its BLAS back as it was.
      ended.await(2, TimeUnit.SECONDS);
    }
    results.clear();
    Housekeeping.jobClosed();
  }
}
