package org.normalign.compare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @TempDir private Path dir;

  private List<Curves.Point> read(byte[] bytes) throws IOException {
    return Curves.read(Files.write(dir.resolve("curve.csv"), bytes), "Figure 1", "T_F");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,l,c,u\n0.5,0.1,0.296,0.492\n",
        "\"\",\"t\",\"l\",\"c\",\"u\"\n\"1\",0.5,0.1,0.296,0.492\n",
        "\"t\",\"l\",\"c\",\"u\"\n\"1\",0.5,0.1,0.296,0.492",
        ",t,l,c,u\n0,5e-1,1E-01,.296,0.492\n\n",
        "\ufefft;l;c;u\r\n0,5;0,1;0,296;0,492\r\n;;;\r\n",
        "sep=,\nU, c ,l,t\r\"0,492\",0.296,0.1,0.5,\r",
        "Figure 1\n\nt\tl\tc\tu\n0.5\t0.1\t0.296\t0.492\n"
      })
  void everyWayOfSavingGivesTheSamePoint(String text) throws IOException {
    for (var charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.UTF_16LE)) {
      List<Curves.Point> points = read(text.getBytes(charset));
      assertEquals(1, points.size());
      Curves.Point point = points.get(0);
      assertArrayEquals(
          new double[] {0.5, 0.296, 0.1},
          new double[] {point.t(), point.power(), point.error()},
          1e-15);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t,l,c,u/0,0,0,0//1,0,NA,1 | line 4: column c holds \"NA\"",
        "t,l,c,u/# a comment/#NUM!,0,0,0 | line 3: column t holds \"#NUM!\"",
        "t,l,c,u/0,0,0,0/1,0,1 | line 3: 3 fields",
        "t,l,c,u/0,0,0,0/0,5,0,1,0,2,0,3 | line 3: 8 fields",
        "t,l,c,u/0,0,0,0/1,\"0,1,1 | line 3: a quotation mark",
        "t,l,c,u/0,0,0,0/0,0,0,0 | line 3: t = 0.0 appears twice",
        "t,l,c,u/1,20,30,40 | line 2: t and c must lie in",
        "t,l,c,u,c/0,0,0,0,0 | line 1: the header names c twice",
        "t,l,c,u | line 1: no data",
        "t,power/0,1 | line 1: no header"
      })
  void faultsNameTheFileAndLine(String text, String expected) {
    byte[] bytes = text.replace('/', '\n').getBytes(StandardCharsets.UTF_8);
    String message = assertThrows(InputException.class, () -> read(bytes)).getMessage();
    assertTrue(message.contains("curve.csv: " + expected), message);
  }
}
