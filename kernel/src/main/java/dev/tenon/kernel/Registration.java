package dev.tenon.kernel;

/**
 * Something that lasts until it is closed or its {@link Lifetime} ends, whichever comes first: a
 * registry entry, an observer, a resource. To keep it for the whole lifetime, just drop the handle.
 * Thread-safe.
 */
public interface Registration extends AutoCloseable {
  /** Returns the lifetime that this belongs to. */
  Lifetime owner();

  /** Tells whether this has not ended yet. */
  boolean isActive();

  /**
   * Ends this now. Further calls do nothing.
   *
   * @throws ResultException if closing the resource behind it failed; it has ended nonetheless
   */
  @Override
  void close();
}
