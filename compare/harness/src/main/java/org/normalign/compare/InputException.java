package org.normalign.compare;

import java.nio.file.Path;

/** A file that cannot be used. The message names the file, and the line if there is one. */
final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  InputException(Path file, String problem) {
    super(file + ": " + problem);
  }

  InputException(Path file, int line, String problem) {
    this(file, "line " + line + ": " + problem);
  }
}
