package org.normalign;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ReadmeTest {
  @Test
  void exampleFindsTheQuarterTurnDespiteTheOutlier() {
    double[][] x = {{1, 0}, {0, 2}, {-3, 0}, {0, -1}};
    double[][] y = {{0, 1}, {-2, 0}, {0, -3}, {9, 9}};
    Fit fit = Procrustes.of(Norm.ROBUST).withCertificate(true).fit(x, y);
    double[][] moved = fit.transform(y);
    double gap = fit.value() - fit.lowerBound().orElseThrow();
    assertEquals(0, gap, 1e-4 * fit.value());
    for (int k = 0; k < 3; k++) {
      assertArrayEquals(x[k], moved[k], 1e-12);
    }
  }

  @Test
  void readmeShowsThatExample() throws IOException {
    String readme = Files.readString(Path.of("README.md"));
    String source = Files.readString(Path.of("src/test/java/org/normalign/ReadmeTest.java"));
    String example = readme.substring(readme.indexOf("```java\n") + 8);
    example
        .substring(0, example.indexOf("```"))
        .lines()
        .forEach(line -> assertTrue(source.contains(line), line));
  }
}
