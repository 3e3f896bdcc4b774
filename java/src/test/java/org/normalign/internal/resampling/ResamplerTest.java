package org.normalign.internal.resampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;

class ResamplerTest {
  private static final double[] VALUES = {1, 2, 3, 4, 5};

  private static List<String> results(Design design, int draws, int threads, double[] values) {
    Resampler resampler = new Resampler(design, draws, 7, threads);
    String[] out = new String[resampler.count()];
    resampler.forEach(
        () ->
            (rearrangement, k) -> {
              double[] moved = new double[values.length];
              rearrangement.apply(values, moved);
              out[k] =
                  Arrays.stream(moved).mapToObj(x -> "" + (int) x).collect(Collectors.joining());
            });
    return List.of(out);
  }

  @Test
  void enumerationListsEachOtherArrangementOnce() {
    assertEquals(
        Set.of("21345", "12435", "21435"),
        Set.copyOf(results(Design.within(new int[] {0, 0, 1, 1, 2}), 0, 2, VALUES)));
    assertEquals(
        List.of("21435"), results(Design.wholeSubjects(new int[] {0, 1, 0, 1, 2}), 0, 2, VALUES));
    assertEquals(
        List.of("-1-2345", "12-3-4-5", "-1-2-3-4-5"),
        results(Design.signFlips(new int[] {0, 0, 1, 1, 1}), 0, 2, VALUES));
    assertEquals(
        List.of("54321"), results(Design.listed(List.of(new int[] {4, 3, 2, 1, 0})), 0, 1, VALUES));
    List<String> labels =
        results(
            Design.within(new int[5], new int[] {1, 0, 0, 1, 0}),
            0,
            2,
            new double[] {1, 0, 0, 1, 0});
    assertEquals(9, labels.size());
    assertEquals(9, labels.stream().filter(text -> !text.equals("10010")).distinct().count());
  }

  /** Each of the three checks raises a false alarm once in 10^5. */
  @Test
  void drawsAreUniformOverTheDesignWhateverTheThreads() {
    for (Design design :
        List.of(
            Design.within(new int[] {0, 1, 0, 1, 0}),
            Design.wholeSubjects(new int[] {0, 0, 1, 2, 3}),
            Design.signFlips(5))) {
      List<String> drawn = results(design, 4000, 1, VALUES);
      assertEquals(drawn, results(design, 4000, 3, VALUES));
      Set<String> all = new HashSet<>(results(design, 0, 1, VALUES));
      all.add("12345");
      var counts =
          drawn.stream().collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
      assertEquals(all, counts.keySet());
      double[] even = new double[all.size()];
      Arrays.fill(even, 1);
      assertTrue(
          new ChiSquareTest()
                  .chiSquareTest(even, counts.values().stream().mapToLong(x -> x).toArray())
              > 1e-5);
    }
  }
}
