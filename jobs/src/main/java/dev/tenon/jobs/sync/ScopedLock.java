package dev.tenon.jobs.sync;

/** A lock that is held until this is closed. Use it in try-with-resources, on one thread. */
public final class ScopedLock implements AutoCloseable {
  private final Runnable unlock;
  private boolean closed;

  ScopedLock(Runnable unlock) {
    this.unlock = unlock;
  }

  /** Releases the lock. Further calls do nothing. */
  @Override
  public void close() {
    if (!closed) {
      unlock.run();
      closed = true;
    }
  }
}
