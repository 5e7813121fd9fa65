package dev.tenon.kernel;

/** Maps type Ids to error classes. */
final class BuiltInErrors {
  /** The start of every built-in type Id. */
  static final String PREFIX = "dev.tenon.error.";

  private BuiltInErrors() {}

  static BaseError create(ErrorDetails details) {
    return switch (details.type().toString()) {
      case AggregatedError.TYPE -> new AggregatedError(details);
      case CancelledError.TYPE -> new CancelledError(details);
      case ErrnoError.TYPE -> new ErrnoError(details);
      case FileFormatError.TYPE -> new FileFormatError(details);
      case IllegalArgumentError.TYPE -> new IllegalArgumentError(details);
      case IllegalStateError.TYPE -> new IllegalStateError(details);
      case IoError.TYPE -> new IoError(details);
      case MemoryError.TYPE -> new MemoryError(details);
      case NotImplementedError.TYPE -> new NotImplementedError(details);
      case NullPointerError.TYPE -> new NullPointerError(details);
      case TimeoutError.TYPE -> new TimeoutError(details);
      case UnclassifiedError.TYPE -> new UnclassifiedError(details);
      case UnexpectedError.TYPE -> new UnexpectedError(details);
      case UnresolvedError.TYPE -> new UnresolvedError(details);
      case UnsupportedArgumentError.TYPE -> new UnsupportedArgumentError(details);
      case UnsupportedOperationError.TYPE -> new UnsupportedOperationError(details);
      default -> new CustomError(details);
    };
  }
}
