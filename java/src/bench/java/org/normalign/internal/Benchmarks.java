package org.normalign.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the JMH benchmarks, and prints each one's time and allocation, then the ratios. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Takes the path of a file for JMH's own log. */
  public static void main(String[] args) throws RunnerException {
    var options =
        new OptionsBuilder()
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .warmupIterations(3)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(3)
            .measurementTime(TimeValue.seconds(1))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .output(args[0]);
    Map<String, Double> times = new HashMap<>();
    for (RunResult result : new Runner(options.build()).run()) {
      var params = result.getParams();
      String name =
          result.getPrimaryResult().getLabel()
              + params.getParamsKeys().stream()
                  .map(key -> " " + params.getParam(key))
                  .collect(Collectors.joining());
      times.put(name, result.getPrimaryResult().getScore());
      double bytes = result.getSecondaryResults().get("gc.alloc.rate.norm").getScore();
      System.out.printf(
          "%-24s %10.1f us %10.0f KB allocated%n", name, times.get(name), bytes / 1024);
    }
    for (String[] pair :
        new String[][] {
          {"productPlain 1000", "productSliced"},
          {"ltmads spectral", "defaultSolver spectral"},
          {"ltmads robust", "defaultSolver robust"}
        }) {
      System.out.printf(
          "%s / %s = %.1f%n", pair[0], pair[1], times.get(pair[0]) / times.get(pair[1]));
    }
  }
}
