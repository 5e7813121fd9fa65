package dev.tenon.host;

/** The command line is at fault, which is exit code 2. */
final class WrongCall extends RuntimeException {
  private static final long serialVersionUID = 1;

  WrongCall(String message) {
    super(message);
  }
}
