package dev.tenon.kernel;

/** Something happened that the code did not reckon with, such as a stray exception. */
public final class UnexpectedError extends BaseError {
  static final String TYPE = "dev.tenon.error.unexpected";

  /** Creates the error at the caller's source location. */
  public UnexpectedError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  UnexpectedError(ErrorDetails details) {
    super(details);
  }
}
