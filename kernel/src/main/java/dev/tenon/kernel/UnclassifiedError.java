package dev.tenon.kernel;

/** The reason is unknown. (The name keeps clear of {@link UnknownError}.) */
public final class UnclassifiedError extends BaseError {
  static final String TYPE = "dev.tenon.error.unknown";

  /** Creates the error at the caller's source location. */
  public UnclassifiedError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  UnclassifiedError(ErrorDetails details) {
    super(details);
  }
}
