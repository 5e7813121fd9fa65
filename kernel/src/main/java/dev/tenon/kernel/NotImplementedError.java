package dev.tenon.kernel;

/** A method that should have an implementation has none. */
public final class NotImplementedError extends BaseError {
  static final String TYPE = "dev.tenon.error.notimplemented";

  /** Creates the error at the caller's source location. */
  public NotImplementedError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  NotImplementedError(ErrorDetails details) {
    super(details);
  }
}
