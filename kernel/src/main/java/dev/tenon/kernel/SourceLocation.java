package dev.tenon.kernel;

import static java.util.Objects.requireNonNull;

/**
 * The place in the source code where an error was made. Immutable.
 *
 * @param method the class and method, as in {@code com.example.Loader.load}; empty if unknown
 * @param file the name of the source file; empty if unknown
 * @param line the line, from 1; 0 if unknown
 */
public record SourceLocation(String method, String file, int line) {
  /** The location of an error whose origin is not known. */
  public static final SourceLocation UNKNOWN = new SourceLocation("", "", 0);

  /** Creates a location. */
  public SourceLocation {
    requireNonNull(method, "method");
    requireNonNull(file, "file");
  }

  static SourceLocation of(StackTraceElement frame) {
    String file = frame.getFileName();
    return new SourceLocation(
        frame.getClassName() + "." + frame.getMethodName(),
        file == null ? "" : file,
        Math.max(0, frame.getLineNumber()));
  }

  /** Returns the location as a stack trace shows it, which IDEs turn into a link. */
  @Override
  public String toString() {
    return equals(UNKNOWN) ? "an unknown place" : method + "(" + file + ":" + line + ")";
  }
}
