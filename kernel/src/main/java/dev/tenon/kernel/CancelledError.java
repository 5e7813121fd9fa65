package dev.tenon.kernel;

/** The work was cancelled or its thread interrupted. */
public final class CancelledError extends BaseError {
  static final String TYPE = "dev.tenon.error.cancelled";

  /** Creates the error at the caller's source location. */
  public CancelledError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  CancelledError(ErrorDetails details) {
    super(details);
  }
}
