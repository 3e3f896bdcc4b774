package org.normalign.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * The paper's stated findings against our full-size run. An instance's score is its mean power over
 * the non-zero strengths, and every comparison is paired by instance.
 */
final class Findings {
  /** The most mean power that "almost none" and "similar" can mean. */
  private static final double NEGLIGIBLE = 0.01;

  /** For each figure, the pairs that the paper puts in order, the more powerful first. */
  private static final List<String> ORDERS =
      List.of(
          "T_F T_R,T_R T_S",
          "T_R T_F,T_F T_S",
          "T_R T_F,T_F T_S",
          "T_F T_R,T_R T_S",
          "T_R T_F,T_F T_S");

  private final Map<String, Map<Integer, DescriptiveStatistics>> scores = new HashMap<>();

  Findings(Path instancesFile) {
    for (Table.Line line :
        Table.read(
            instancesFile, "figure", "instance", "t", "t_f", "t_s", "t_r", "t_s_hat", "t_r_hat")) {
      if (line.value("t") > 0) {
        for (String statistic : Curves.STATISTICS) {
          scores
              .computeIfAbsent((int) line.value("figure") + statistic, key -> new TreeMap<>())
              .computeIfAbsent((int) line.value("instance"), key -> new DescriptiveStatistics())
              .addValue(line.value(statistic.toLowerCase(Locale.ROOT)));
        }
      }
    }
    if (scores.size() != ORDERS.size() * Curves.STATISTICS.size()) {
      throw new InputException(instancesFile, "it must hold figures 1 to 5");
    }
  }

  List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (int figure = 1; figure <= ORDERS.size(); figure++) {
      for (String order : ORDERS.get(figure - 1).split(",", -1)) {
        String[] pair = order.split(" ", -1);
        rows.add(
            positive(
                "Figure " + figure + ": " + pair[0] + " beats " + pair[1],
                differences(figure, pair[0], pair[1])));
      }
      for (String statistic : List.of("T_S", "T_R")) {
        rows.add(
            negligible(
                "Figure " + figure + ": " + statistic + "_hat loses almost nothing",
                differences(figure, statistic, statistic + "_hat")));
      }
    }
    return rows;
  }

  private DescriptiveStatistics differences(int figure, String first, String second) {
    DescriptiveStatistics out = new DescriptiveStatistics();
    scores
        .get(figure + first)
        .forEach(
            (instance, score) ->
                out.addValue(
                    score.getMean() - scores.get(figure + second).get(instance).getMean()));
    return out;
  }

  private static double margin(DescriptiveStatistics differences) {
    double count = (double) differences.getN();
    return new TDistribution(count - 1).inverseCumulativeProbability(0.975)
        * differences.getStandardDeviation()
        / Math.sqrt(count);
  }

  private static Row positive(String claim, DescriptiveStatistics differences) {
    return judge(claim, differences, 0, differences.getMean(), "lie above 0");
  }

  private static Row negligible(String claim, DescriptiveStatistics differences) {
    return judge(
        claim,
        differences,
        NEGLIGIBLE,
        NEGLIGIBLE - differences.getMean(),
        "lie below " + NEGLIGIBLE);
  }

  private static Row judge(
      String claim,
      DescriptiveStatistics differences,
      double reference,
      double support,
      String rule) {
    double margin = margin(differences);
    Row.Verdict verdict =
        support > margin
            ? Row.Verdict.REPRODUCED
            : support < -margin ? Row.Verdict.CONTRADICTED : Row.Verdict.INCONCLUSIVE;
    return new Row(
        claim,
        Row.Source.PUBLISHED,
        differences.getMean(),
        reference,
        margin,
        verdict,
        "the 95% interval of the paired difference in mean power must " + rule);
  }
}
