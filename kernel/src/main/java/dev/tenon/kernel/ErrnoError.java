package dev.tenon.kernel;

/** A call into the operating system or native code failed with an error number. */
public final class ErrnoError extends BaseError {
  static final String TYPE = "dev.tenon.error.errno";

  /** Creates the error at the caller's source location. The number joins the message. */
  public ErrnoError(int code, String message) {
    this(
        ErrorDetails.here(Id.of(TYPE), message + " (errno " + code + ")")
            .withField("code", (long) code));
  }

  ErrnoError(ErrorDetails details) {
    super(details);
  }

  /** Returns the error number, whose meaning depends on the platform. */
  public int code() {
    return (int) details().number("code");
  }
}
