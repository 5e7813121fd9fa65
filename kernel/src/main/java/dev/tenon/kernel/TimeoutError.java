package dev.tenon.kernel;

/** The time allowed ran out. */
public final class TimeoutError extends BaseError {
  static final String TYPE = "dev.tenon.error.timeout";

  /** Creates the error at the caller's source location. */
  public TimeoutError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  TimeoutError(ErrorDetails details) {
    super(details);
  }
}
