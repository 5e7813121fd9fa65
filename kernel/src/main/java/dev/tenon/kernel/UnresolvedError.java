package dev.tenon.kernel;

/** An Id or a name refers to nothing that is known. */
public final class UnresolvedError extends BaseError {
  static final String TYPE = "dev.tenon.error.unresolved";

  /** Creates the error at the caller's source location. */
  public UnresolvedError(String message) {
    this(ErrorDetails.here(Id.of(TYPE), message));
  }

  UnresolvedError(ErrorDetails details) {
    super(details);
  }
}
