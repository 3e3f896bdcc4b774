package org.normalign.compare;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of a run by section, written as JSON and as Markdown. */
final class Report {
  private final Map<String, List<Row>> sections = new LinkedHashMap<>();
  private final List<String> plots = new ArrayList<>();
  private final Consumer<String> log;

  Report(Consumer<String> log) {
    this.log = log;
  }

  /** Runs a check. A file that it cannot read is a mismatch, and the other checks still run. */
  void add(String title, Supplier<List<Row>> check) {
    List<Row> rows;
    try {
      rows = check.get();
    } catch (InputException e) {
      rows =
          List.of(
              Row.remark(
                  "reading the input", Row.Source.NONE, Row.Verdict.MISMATCH, e.getMessage()));
    }
    sections.put(title, rows);
    log.accept(title + ": " + tally(rows));
    rows.stream()
        .filter(row -> row.verdict() == Row.Verdict.MISMATCH)
        .limit(5)
        .forEach(row -> log.accept("  " + line(row)));
  }

  void addPlot(String file) {
    plots.add(file);
  }

  boolean passes() {
    return sections.values().stream()
        .flatMap(List::stream)
        .noneMatch(row -> row.verdict() == Row.Verdict.MISMATCH);
  }

  void write(Path dir) throws IOException {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format_version", 1);
    json.put("passes", passes());
    json.put("sections", sections);
    new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValue(dir.resolve("report.json").toFile(), json);
    StringBuilder text =
        new StringBuilder("# Comparison: " + (passes() ? "passed" : "FAILED") + "\n\n");
    sections.forEach((title, rows) -> text.append("- " + title + ": " + tally(rows) + "\n"));
    plots.forEach(plot -> text.append("\n![" + plot + "](" + plot + ")\n"));
    sections.forEach(
        (title, rows) -> {
          text.append("\n## " + title + "\n\n");
          text.append("| What | Reference from | Ours | Reference | Tolerance | Verdict | Why |\n");
          text.append("|---|---|---|---|---|---|---|\n");
          rows.forEach(row -> text.append(line(row)).append('\n'));
        });
    Files.writeString(dir.resolve("report.md"), text);
  }

  private static String tally(List<Row> rows) {
    return rows.stream()
        .collect(Collectors.groupingBy(Row::verdict, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .map(entry -> entry.getValue() + " " + words(entry.getKey()))
        .collect(Collectors.joining(", "));
  }

  private static String line(Row row) {
    return Stream.of(
            row.what(),
            words(row.source()),
            number(row.ours(), 7),
            number(row.reference(), 7),
            number(row.tolerance(), 2),
            words(row.verdict()),
            row.note())
        .collect(Collectors.joining(" | ", "| ", " |"));
  }

  private static String words(Enum<?> name) {
    return name.name().toLowerCase(Locale.ROOT).replace("_r_", "_R_").replace('_', ' ');
  }

  private static String number(double value, int digits) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%." + digits + "g", value);
  }
}
