package org.normalign.internal.resampling;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.normalign.internal.runtime.Progress;
import org.normalign.internal.runtime.Streams;
import org.normalign.internal.runtime.Workers;

/** Tries a design's rearrangements on a statistic. No result depends on the threads. */
public final class Resampler {
  private final Design design;
  private final int count;
  private final long seed;
  private final int threads;
  private final IntFunction<Rearrangement> numbered;

  /** {@code draws} is the number of random rearrangements, or 0 for all but the observed one. */
  public Resampler(Design design, int draws, long seed, int threads) {
    this(design, draws, seed, threads, 0);
  }

  /** The same, with the random streams numbered from {@code firstStream}. */
  public Resampler(Design design, int draws, long seed, int threads, long firstStream) {
    this.design = design;
    this.seed = seed;
    this.threads = threads;
    List<Rearrangement> every = draws == 0 ? design.others() : List.of();
    count = draws == 0 ? every.size() : draws;
    numbered = draws == 0 ? every::get : k -> design.draw(Streams.of(seed, firstStream + k, 0));
  }

  /** The number of resamples. */
  public int count() {
    return count;
  }

  /** The most threads that it uses. */
  public int threads() {
    return threads;
  }

  /** A draw for tuning a statistic, which is independent of the resamples. */
  public Rearrangement pilot(int number) {
    return design.draw(Streams.of(seed, number, 1));
  }

  /**
   * Hands each resample, with its number from 0, to a statistic.
   *
   * @param statistic called once on each thread, so that it can hold a workspace
   */
  public void forEach(Supplier<ObjIntConsumer<Rearrangement>> statistic) {
    forEachBlock(
        1,
        () -> {
          ObjIntConsumer<Rearrangement> own = statistic.get();
          return (block, first) -> own.accept(block.get(0), first);
        });
  }

  /** The same in blocks, each with its first number, for a statistic that is a matrix product. */
  public void forEachBlock(int size, Supplier<ObjIntConsumer<List<Rearrangement>>> statistic) {
    Workers.forEach(
        (int) ((count + size - 1L) / size),
        threads,
        () -> {
          ObjIntConsumer<List<Rearrangement>> own = statistic.get();
          return block -> {
            int first = block * size;
            int length = Math.min(size, count - first);
            own.accept(IntStream.range(first, first + length).mapToObj(numbered).toList(), first);
            Progress.add(length);
          };
        });
  }
}
