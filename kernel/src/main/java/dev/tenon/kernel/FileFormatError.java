package dev.tenon.kernel;

/** A file was read, but its content is not what it should be. */
public final class FileFormatError extends IoError {
  static final String TYPE = "dev.tenon.error.fileformat";

  /** Creates an error that concerns a file as a whole. */
  public FileFormatError(String file, String problem) {
    this(file, 0, 0, "", problem);
  }

  /**
   * Creates an error whose message is {@code "file:line:column path: problem"}, without the parts
   * that are 0 or empty.
   */
  public FileFormatError(String file, long line, long column, String path, String problem) {
    this(
        ErrorDetails.here(Id.of(TYPE), message(file, line, column, path, problem))
            .withField(FILE, file)
            .withField("line", line)
            .withField("column", column)
            .withField("path", path));
  }

  FileFormatError(ErrorDetails details) {
    super(details);
  }

  /** Returns the line of the fault, from 1, or 0 if there is none. */
  public long line() {
    return details().number("line");
  }

  /** Returns the column of the fault, from 1, or 0 if there is none. */
  public long column() {
    return details().number("column");
  }

  /**
   * Returns the way to the faulty value, such as {@code content.shapes[2]}, or the empty string.
   */
  public String path() {
    return details().text("path");
  }

  private static String message(String file, long line, long column, String path, String problem) {
    StringBuilder place = new StringBuilder(file);
    if (line > 0) {
      place.append(file.isEmpty() ? "" : ":").append(line).append(column > 0 ? ":" + column : "");
    }
    if (!path.isEmpty()) {
      place.append(place.isEmpty() ? "" : " ").append(path);
    }
    return place.isEmpty() ? problem : place + ": " + problem;
  }
}
