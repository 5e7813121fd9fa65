package dev.tenon.kernel;

/** Memory ran out. (The name keeps clear of {@link OutOfMemoryError}.) */
public final class MemoryError extends BaseError {
  static final String TYPE = "dev.tenon.error.outofmemory";

  /** Creates the error at the caller's source location. */
  public MemoryError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  MemoryError(ErrorDetails details) {
    super(details);
  }
}
