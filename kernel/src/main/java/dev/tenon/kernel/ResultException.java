package dev.tenon.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Carries a {@link BaseError} through code that knows only exceptions. {@link Result#orThrow()}
 * throws it; {@code Result.attempt} and jobs catch it and return the very same error.
 */
public final class ResultException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable BaseError error;

  /** Wraps {@code error}. If that was made of an exception, its stack trace shows as the cause. */
  public ResultException(BaseError error) {
    super(error.describe(), originOf(error));
    this.error = error;
  }

  /** Returns the error. After Java serialization, only its text is left. */
  public BaseError error() {
    return error != null ? error : new UnclassifiedError(String.valueOf(getMessage()));
  }

  private static @Nullable Throwable originOf(BaseError error) {
    for (BaseError link = error; link != null; link = link.details().cause()) {
      if (!link.stackTrace().isEmpty()) {
        Throwable origin = new Origin(link.headline());
        origin.setStackTrace(link.stackTrace().toArray(new StackTraceElement[0]));
        return origin;
      }
    }
    return null;
  }

  /** Stands in for the original exception, which errors do not keep. */
  private static final class Origin extends Exception {
    private static final long serialVersionUID = 1;

    Origin(String message) {
      super(message);
    }
  }
}
