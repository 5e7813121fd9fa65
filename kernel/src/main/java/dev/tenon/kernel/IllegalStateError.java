package dev.tenon.kernel;

/** The operation does not fit the state that its object is in. */
public final class IllegalStateError extends BaseError {
  static final String TYPE = "dev.tenon.error.illegalstate";

  /** Creates the error at the caller's source location. */
  public IllegalStateError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  IllegalStateError(ErrorDetails details) {
    super(details);
  }
}
