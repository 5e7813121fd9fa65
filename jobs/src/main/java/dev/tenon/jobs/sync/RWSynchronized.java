package dev.tenon.jobs.sync;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Synchronized} value that many threads may {@link #read} at once, for data that is hardly
 * ever written. Its lock is {@linkplain RWSpinLock#createReaderBiased() reader-biased}. Readers
 * must not change the value, nor ask to write it while they read.
 *
 * @param <T> the type of the value
 */
public final class RWSynchronized<T extends @Nullable Object> extends Synchronized<T> {
  private final RWSpinLock shared = RWSpinLock.createReaderBiased();

  private RWSynchronized(T value) {
    super(value);
  }

  /** Puts {@code value} under a new lock. */
  public static <T extends @Nullable Object> RWSynchronized<T> of(T value) {
    return new RWSynchronized<>(value);
  }

  @Override
  public <R extends @Nullable Object> R read(Function<? super T, ? extends R> reader) {
    shared.readLock();
    try {
      return reader.apply(value);
    } finally {
      shared.readUnlock();
    }
  }

  /** Takes the lock for reading until the result is closed. */
  public Access<T> lockForReading() {
    shared.readLock();
    return new Access<>(this, false, shared::readUnlock);
  }

  @Override
  void acquire() {
    shared.writeLock();
  }

  @Override
  void release() {
    shared.writeUnlock();
  }
}
