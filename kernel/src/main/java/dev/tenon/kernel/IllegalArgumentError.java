package dev.tenon.kernel;

/** An argument has a value that is never valid. */
public sealed class IllegalArgumentError extends BaseError permits NullPointerError {
  static final String TYPE = "dev.tenon.error.illegalargument";

  /** Creates the error at the caller's source location. */
  public IllegalArgumentError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  IllegalArgumentError(ErrorDetails details) {
    super(details);
  }
}
