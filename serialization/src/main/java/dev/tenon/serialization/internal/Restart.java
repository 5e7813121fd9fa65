package dev.tenon.serialization.internal;

/** An assumption of the fast path failed. The thrower has dropped it; read again from the start. */
public final class Restart extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Restart() {
    super(null, null, false, false);
  }
}
