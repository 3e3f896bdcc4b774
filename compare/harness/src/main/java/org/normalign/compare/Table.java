package org.normalign.compare;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads CSV files as R, Excel and pandas save them. Columns are found by name, in any order. */
final class Table {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  /** One line of data. */
  record Line(Path file, int number, Map<String, String> cells) {
    String text(String column) {
      return cells.get(column);
    }

    boolean has(String column) {
      return !text(column).isEmpty() && !text(column).equals("NA");
    }

    /** No column here holds thousands, so a comma can only be a decimal mark. */
    double value(String column) {
      String text = text(column).replace(',', '.').replace('−', '-');
      if (!NUMBER.matcher(text).matches() || !Double.isFinite(Double.parseDouble(text))) {
        throw fault("column " + column + " holds \"" + text(column) + "\", which is not a number");
      }
      return Double.parseDouble(text);
    }

    InputException fault(String problem) {
      return new InputException(file, number, problem);
    }
  }

  private record Raw(int number, List<String> cells) {}

  private Table() {}

  /** The lines below the first one that names all these columns. Blank lines are skipped. */
  static List<Line> read(Path file, String... columns) {
    String text = decode(file);
    List<String> wanted = List.of(columns);
    List<String> lines = text.lines().toList();
    for (int k = 0; k < Math.min(20, lines.size()); k++) {
      for (char separator : new char[] {',', ';', '\t', '|'}) {
        List<String> header =
            Arrays.stream(lines.get(k).split(Pattern.quote(String.valueOf(separator)), -1))
                .map(name -> trim(name.replace("\"", "")).toLowerCase(Locale.ROOT))
                .toList();
        if (header.containsAll(wanted)) {
          String body = String.join("\n", lines.subList(k + 1, lines.size()));
          return label(file, k + 1, header, wanted, split(file, body, separator, k + 1));
        }
      }
    }
    throw new InputException(file, 1, "no header names the columns " + String.join(", ", wanted));
  }

  private static List<Line> label(
      Path file, int headerLine, List<String> header, List<String> wanted, List<Raw> rows) {
    for (String name : wanted) {
      if (header.indexOf(name) != header.lastIndexOf(name)) {
        throw new InputException(file, headerLine, "the header names " + name + " twice");
      }
    }
    if (rows.isEmpty()) {
      throw new InputException(file, headerLine, "no data follows the header");
    }
    // write.table() leaves its column of row names out of the header.
    int skip =
        rows.stream()
                .allMatch(
                    row ->
                        row.cells.size() == header.size() + 1
                            && !row.cells.get(header.size()).isEmpty())
            ? 1
            : 0;
    List<Line> lines = new ArrayList<>();
    for (Raw row : rows) {
      List<String> cells = row.cells.subList(skip, row.cells.size());
      if (cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())
          || wanted.stream().anyMatch(name -> header.indexOf(name) >= cells.size())) {
        throw new InputException(
            file, row.number, cells.size() + " fields under a header of " + header.size());
      }
      lines.add(
          new Line(
              file,
              row.number,
              wanted.stream()
                  .collect(
                      Collectors.toMap(name -> name, name -> cells.get(header.indexOf(name))))));
    }
    return lines;
  }

  private static List<Raw> split(Path file, String body, char separator, int linesAbove) {
    List<Raw> rows = new ArrayList<>();
    int line = linesAbove + 1;
    try (JsonParser parser = new CsvFactory().createParser(body)) {
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
      List<String> cells = new ArrayList<>();
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          cells.add(parser.getText());
        } else if (token == JsonToken.END_ARRAY) {
          Raw row = new Raw(line, cells.stream().map(Table::trim).toList());
          // The space tells a comment from a spreadsheet's #N/A.
          if (row.cells.stream().anyMatch(cell -> !cell.isEmpty())
              && !row.cells.get(0).startsWith("# ")) {
            rows.add(row);
          }
          line += 1 + (int) String.join("", cells).chars().filter(c -> c == '\n').count();
          cells.clear();
        }
      }
    } catch (IOException e) {
      throw new InputException(file, line, "a quotation mark is unclosed or out of place");
    }
    return rows;
  }

  private static String trim(String cell) {
    return cell.replaceAll("^[\\h\\v]+|[\\h\\v\\x1a]+$", "");
  }

  /** Every name and number that matters is ASCII, so only UTF-16 needs telling from UTF-8. */
  private static String decode(Path file) {
    byte[] bytes = bytes(file);
    Charset charset = StandardCharsets.UTF_8;
    if (bytes.length >= 2 && (bytes[0] == (byte) 0xff || bytes[1] == 0)) {
      charset = StandardCharsets.UTF_16LE;
    } else if (bytes.length >= 2 && (bytes[0] == (byte) 0xfe || bytes[0] == 0)) {
      charset = StandardCharsets.UTF_16BE;
    }
    return new String(bytes, charset).replace("\ufeff", "");
  }

  static byte[] bytes(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new InputException(file, Files.exists(file) ? "cannot be read" : "the file is missing");
    }
  }
}
