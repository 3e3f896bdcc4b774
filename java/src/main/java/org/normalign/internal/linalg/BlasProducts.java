package org.normalign.internal.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.netlib.util.StringW;
import org.netlib.util.booleanW;
import org.netlib.util.intW;
import org.normalign.internal.runtime.Cancellation;

/** Products by the system's BLAS. A matrix flat by row is, to it, the transpose. */
final class BlasProducts implements Products {
  /** It would warn of each implementation that it cannot load. */
  private static final Logger LOG = Logger.getLogger("dev.ludovic.netlib.blas.InstanceBuilder");

  private static final Optional<BLAS> OPTIMISED = load();
  static final ThreadLocal<Products> BEST =
      ThreadLocal.withInitial(
          () -> OPTIMISED.<Products>map(BlasProducts::new).orElseGet(JavaProducts::new));

  /** The binding's native code looks these up. Naming them keeps them in the minimised jar. */
  static final List<Class<?>> WRAPPERS = List.of(booleanW.class, intW.class, StringW.class);

  private static final int COLUMNS = 512;

  private final BLAS blas;
  private double[] first = new double[0];
  private double[] second = new double[0];

  BlasProducts(BLAS blas) {
    this.blas = blas;
  }

  /** The reference BLAS is slower than {@link JavaProducts}, so the library's name decides. */
  private static Optional<BLAS> load() {
    LOG.setLevel(Level.OFF);
    Pattern fast = Pattern.compile("(?i)openblas|libmkl|libblis|/blis|flexiblas|armpl");
    try (Stream<String> loaded = Files.lines(Path.of("/proc/self/maps"))) {
      BLAS blas = NativeBLAS.getInstance();
      return loaded.anyMatch(fast.asPredicate()) ? Optional.of(blas) : Optional.empty();
    } catch (IOException | RuntimeException | LinkageError e) {
      return Optional.empty();
    }
  }

  private void reserve(int rows) {
    if (first.length < rows * COLUMNS) {
      first = new double[rows * COLUMNS];
      second = new double[rows * COLUMNS];
    }
  }

  private static void pack(double[][] rows, int from, int count, double[] flat) {
    Cancellation.check();
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(rows[i], from, flat, i * count, count);
    }
  }

  @Override
  public void addTransformed(double[] square, double[][] b, double[][] out) {
    int d = b.length;
    reserve(d);
    for (int from = 0; from < b[0].length; from += COLUMNS) {
      int count = Math.min(COLUMNS, b[0].length - from);
      pack(b, from, count, first);
      pack(out, from, count, second);
      blas.dgemm("N", "N", count, d, d, 1, first, count, square, d, 1, second, count);
      for (int i = 0; i < d; i++) {
        System.arraycopy(second, i * count, out[i], from, count);
      }
    }
  }

  @Override
  public void cross(double[][] a, double[][] b, double[] out) {
    int d = a.length;
    reserve(d);
    Arrays.fill(out, 0);
    for (int from = 0; from < a[0].length; from += COLUMNS) {
      int count = Math.min(COLUMNS, a[0].length - from);
      pack(a, from, count, first);
      if (a == b) {
        blas.dsyrk("U", "T", d, count, 1, first, count, 1, out, d);
      } else {
        pack(b, from, count, second);
        blas.dgemm("T", "N", d, d, count, 1, second, count, first, count, 1, out, d);
      }
    }
    for (int i = 0; i < d && a == b; i++) {
      for (int j = 0; j < i; j++) {
        out[j * d + i] = out[i * d + j];
      }
    }
  }

  @Override
  public void multiply(double[] a, double[] b, boolean transposed, double[] out, int d) {
    blas.dgemm(transposed ? "T" : "N", "N", d, d, d, 1, b, d, a, d, 0, out, d);
  }
}
