package dev.tenon.kernel;

/** Prints an error with its nested errors and causes, one to a line. */
final class ErrorTree {
  private final StringBuilder out = new StringBuilder();
  private final boolean detailed;

  private ErrorTree(boolean detailed) {
    this.detailed = detailed;
  }

  static String forUsers(BaseError error) {
    return new ErrorTree(false).print(error);
  }

  static String forProgrammers(BaseError error) {
    return new ErrorTree(true).print(error);
  }

  private String print(BaseError error) {
    append(error, "");
    return out.toString();
  }

  private void append(BaseError error, String indent) {
    appendWithNested(error, indent);
    BaseError effect = error;
    for (BaseError cause = error.details().cause();
        cause != null;
        cause = cause.details().cause()) {
      // Exceptions often repeat their cause's message, which a user need not read twice.
      if (detailed || !cause.nested().isEmpty() || !effect.headline().endsWith(cause.headline())) {
        out.append('\n').append(indent).append("  caused by: ");
        appendWithNested(cause, indent + "  ");
      }
      effect = cause;
    }
  }

  private void appendWithNested(BaseError error, String indent) {
    if (detailed) {
      out.append(error instanceof CustomError ? error.type() : error.getClass().getSimpleName());
      out.append(": ");
    }
    out.append(error.headline().replace("\n", "\n" + indent + "  "));
    if (detailed) {
      if (error instanceof CustomError && !error.fields().isEmpty()) {
        out.append(' ').append(error.fields());
      }
      out.append(" at ").append(error.location());
    }
    for (BaseError nested : error.nested()) {
      out.append('\n')
          .append(indent)
          .append(error instanceof AggregatedError ? "  - " : "  also: ");
      append(nested, indent + "  ");
    }
  }
}
