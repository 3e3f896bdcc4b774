package org.normalign.internal.bridge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import org.junit.jupiter.api.Test;

class BridgeTest {
  private static Job finished(String call, Map<String, double[]> arguments, int state)
      throws InterruptedException {
    Job job = Bridge.open(new String[] {call}, new double[0], 0);
    arguments.forEach(job::give);
    assertEquals(state, job.await(60_000));
    return job;
  }

  @Test
  void smallAndLargeArgumentsCrossByName() throws InterruptedException {
    Job job =
        Bridge.open(
            new String[] {"statistics", "d", "global", "y"}, new double[] {1, 1, 2, 1, 0, 0, 0}, 3);
    job.give("x", new int[] {3, 4});
    assertEquals(1, job.await(60_000));
    assertArrayEquals(new String[] {"values", "doubles", ""}, job.contents());
    assertArrayEquals(new double[] {5, 5, 7, 5, 7}, job.doubles("values"), 1e-12);
    job.close();
  }

  @Test
  void aWrongCallFailsWithItsCause() throws InterruptedException {
    assertTrue(finished("nothing", Map.of(), 2).contents()[2].contains("no call `nothing`"));
    assertTrue(finished("statistics", Map.of(), 2).contents()[2].contains("given no `d`"));
    assertTrue(
        finished("memory", Map.of("spare", new double[1]), 2).contents()[2].contains("[spare]"));
  }

  @Test
  void aJobWaitsForTheAnswerToItsQuestion() throws InterruptedException {
    Job job =
        new Job(new Arguments(), given -> own -> own.put("twice", 2 * own.ask(new double[] {3})));
    assertEquals(3, job.await(60_000));
    job.answer(job.doubles("question")[0] + 1);
    assertEquals(1, job.await(60_000));
    assertArrayEquals(new double[] {8}, job.scalars());
  }
}
