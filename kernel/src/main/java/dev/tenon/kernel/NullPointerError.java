package dev.tenon.kernel;

/** A value that is needed is null. */
public final class NullPointerError extends IllegalArgumentError {
  static final String TYPE = "dev.tenon.error.nullpointer";

  /** Creates the error at the caller's source location. */
  public NullPointerError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  NullPointerError(ErrorDetails details) {
    super(details);
  }
}
