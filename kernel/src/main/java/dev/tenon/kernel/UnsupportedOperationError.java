package dev.tenon.kernel;

/** The object does not offer this operation, by design. */
public final class UnsupportedOperationError extends BaseError {
  static final String TYPE = "dev.tenon.error.unsupportedoperation";

  /** Creates the error at the caller's source location. */
  public UnsupportedOperationError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  UnsupportedOperationError(ErrorDetails details) {
    super(details);
  }
}
