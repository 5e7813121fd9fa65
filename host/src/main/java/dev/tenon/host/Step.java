package dev.tenon.host;

/** One call of {@code tenon}, or one line of its shell, with its arguments filled in by picocli. */
interface Step {
  /**
   * Returns the exit code. A {@link WrongCall} that it throws gives 2, and anything else gives 1.
   */
  int run(Session session) throws Exception;
}
