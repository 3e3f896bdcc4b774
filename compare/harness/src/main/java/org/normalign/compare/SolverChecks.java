package org.normalign.compare;

import static org.normalign.compare.Row.Source.INDEPENDENT_R_REFERENCE;
import static org.normalign.compare.Row.Source.PUBLISHED;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The deterministic checks: the paper's duck, and the reference's solver cases. */
final class SolverChecks {
  private static final List<String> NORMS = List.of("frobenius", "spectral", "robust");

  private SolverChecks() {}

  static List<Row> duck(HostedR r, Path dir) {
    List<Table.Line> lines =
        Table.read(
            dir.resolve("expected.csv"),
            "data",
            "norm",
            "cost",
            "angle_error",
            "printed_angle_error",
            "printed_inlier_error");
    double[][] target = points(dir.resolve("A.csv"));
    List<Row> rows = new ArrayList<>();
    for (Table.Line line : lines) {
      String name = line.text("data") + ", " + line.text("norm");
      JsonNode ours =
          r.call(
              "align_duck",
              target,
              points(dir.resolve(line.text("data") + ".csv")),
              line.text("norm"));
      double cost = line.value("cost");
      rows.add(
          Row.within(
              name + ": cost",
              INDEPENDENT_R_REFERENCE,
              ours.get("cost").asDouble(),
              cost,
              1e-9 * cost,
              "brute force, to 12 decimals"));
      rows.add(
          Row.within(
              name + ": angle error",
              INDEPENDENT_R_REFERENCE,
              ours.get("angle_error").asDouble(),
              line.value("angle_error"),
              1e-6,
              "stored to 6 digits"));
      for (String measure : List.of("angle_error", "inlier_error")) {
        if (line.has("printed_" + measure)) {
          rows.add(printed(name, measure, ours.get(measure).asDouble(), line, lines));
        }
      }
    }
    rows.addAll(quotedValues(r, target, dir));
    return rows;
  }

  private static List<Row> quotedValues(HostedR r, double[][] target, Path dir) {
    List<Row> rows = new ArrayList<>();
    JsonNode statistics = r.call("five_statistics", target, points(dir.resolve("D_tilde.csv")));
    double spectral = statistics.get("T_S").asDouble();
    rows.add(
        Row.within(
            "D_tilde: T_S",
            PUBLISHED,
            spectral,
            3.138810590988994,
            1e-9,
            "the accuracy of the paper's LTMADS"));
    rows.add(
        Row.within(
            "D_tilde: T_S_hat - T_S",
            PUBLISHED,
            statistics.get("T_S_hat").asDouble() - spectral,
            3.3342e-4,
            1e-8,
            "one unit of the last printed digit"));
    return rows;
  }

  private static Row printed(
      String name, String measure, double ours, Table.Line line, List<Table.Line> lines) {
    String why = "one unit of the last printed digit, or 1e-6 for the paper's solver";
    Table.Line source = line;
    if (line.text("data").equals("E") && !line.text("norm").equals("robust")) {
      why += ". Erratum: Table 1 swaps rows F and S in column E, so this is the other row's entry";
      source =
          lines.stream()
              .filter(
                  other ->
                      other.text("data").equals("E")
                          && !other.text("norm").equals("robust")
                          && !other.equals(line))
              .findFirst()
              .orElseThrow(() -> line.fault("column E needs both its F and S rows"));
    }
    double value = source.value("printed_" + measure);
    double unit = new BigDecimal(source.text("printed_" + measure)).ulp().doubleValue();
    String table = line.text("data").endsWith("tilde") ? "Table 2, " : "Table 1, ";
    return Row.within(
        table + name + ": " + measure.replace('_', ' '),
        PUBLISHED,
        ours,
        value,
        Math.max(unit, 1e-6),
        why);
  }

  private static double[][] points(Path file) {
    return Table.read(file, "x", "y").stream()
        .map(line -> new double[] {line.value("x"), line.value("y")})
        .toArray(double[][]::new);
  }

  static List<Row> cases(HostedR r, Path file) {
    List<Row> rows = new ArrayList<>();
    int number = 0;
    for (JsonNode problem : readCases(file)) {
      int d = problem.get("d").asInt();
      number++;
      for (String norm : NORMS) {
        String name =
            "case " + number + " (" + problem.get("family").asText() + ", d = " + d + "), " + norm;
        JsonNode ours = r.call("solve_case", problem.get("A"), problem.get("B"), norm, d <= 3);
        double value = ours.get("value").asDouble();
        double best = problem.get("best_known").get(norm).asDouble();
        Row.Verdict verdict =
            value <= best * (1 + 1e-6) ? Row.Verdict.AGREES : Row.Verdict.MISMATCH;
        rows.add(
            new Row(
                name,
                INDEPENDENT_R_REFERENCE,
                value,
                best,
                1e-6 * best,
                verdict,
                "the reference is an upper bound, so lower is fine"));
        if (d <= 3) {
          rows.add(
              Row.within(
                  name + ": lower bound",
                  INDEPENDENT_R_REFERENCE,
                  ours.get("bound").asDouble(),
                  best,
                  1e-4 * best,
                  "the promised gap"));
        }
      }
    }
    return rows;
  }

  private static JsonNode readCases(Path file) {
    try {
      JsonNode cases = new ObjectMapper().readTree(Table.bytes(file));
      if (!cases.isArray() || cases.isEmpty()) {
        throw new InputException(file, "not a list of cases");
      }
      return cases;
    } catch (IOException e) {
      throw new InputException(file, e.getMessage());
    }
  }
}
