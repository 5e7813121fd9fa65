package dev.tenon.kernel;

/** An argument is valid, but this implementation cannot handle it. */
public final class UnsupportedArgumentError extends BaseError {
  static final String TYPE = "dev.tenon.error.unsupportedargument";

  /** Creates the error at the caller's source location. */
  public UnsupportedArgumentError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  UnsupportedArgumentError(ErrorDetails details) {
    super(details);
  }
}
