package org.normalign.compare;

import java.nio.file.Path;
import java.util.List;

/** The paper's stated findings against the intervals of {@code make orderings}. */
final class Findings {
  /** The most mean power that "almost none" and "similar" can mean. */
  private static final double NEGLIGIBLE = 0.01;

  private Findings() {}

  static List<Row> rows(Path findingsFile) {
    return Table.read(findingsFile, "figure", "comparison", "difference", "lower", "upper").stream()
        .map(Findings::judge)
        .toList();
  }

  private static Row judge(Table.Line line) {
    String[] pair = line.text("comparison").split(" - ", -1);
    if (pair.length != 2) {
      throw line.fault("column comparison must be like T_F - T_R");
    }
    boolean hatted = pair[1].endsWith("_hat");
    double lower = line.value("lower");
    double upper = line.value("upper");
    boolean holds = hatted ? upper < NEGLIGIBLE : lower > 0;
    boolean fails = hatted ? lower > NEGLIGIBLE : upper < 0;
    return new Row(
        "Figure "
            + (int) line.value("figure")
            + ": "
            + (hatted ? pair[1] + " loses almost nothing" : pair[0] + " beats " + pair[1]),
        Row.Source.PUBLISHED,
        line.value("difference"),
        hatted ? NEGLIGIBLE : 0,
        (upper - lower) / 2,
        holds
            ? Row.Verdict.REPRODUCED
            : fails ? Row.Verdict.CONTRADICTED : Row.Verdict.INCONCLUSIVE,
        "the simultaneous 95% interval of the paired difference in mean power must lie "
            + (hatted ? "below " + NEGLIGIBLE : "above 0"));
  }
}
