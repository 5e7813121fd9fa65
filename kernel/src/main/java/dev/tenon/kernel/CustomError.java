package dev.tenon.kernel;

/** An error of a type that is not built in. Its {@link ErrorType} makes it and reads its fields. */
public final class CustomError extends BaseError {
  CustomError(ErrorDetails details) {
    super(details);
  }
}
