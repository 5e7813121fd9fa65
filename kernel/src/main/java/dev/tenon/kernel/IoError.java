package dev.tenon.kernel;

/** Reading or writing failed. */
public sealed class IoError extends BaseError permits FileFormatError {
  static final String TYPE = "dev.tenon.error.io";
  static final String FILE = "file";

  /** Creates an error that concerns no particular file, at the caller's source location. */
  public IoError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  /** Creates an error whose message is {@code "file: problem"}. */
  public IoError(String file, String problem) {
    this(ErrorDetails.here(Id.of(TYPE), file + ": " + problem).withField(FILE, file));
  }

  IoError(ErrorDetails details) {
    super(details);
  }

  /** Returns the name of the file or stream, or the empty string. */
  public final String file() {
    return details().text(FILE);
  }
}
