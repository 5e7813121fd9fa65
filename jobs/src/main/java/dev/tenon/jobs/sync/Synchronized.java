package dev.tenon.jobs.sync;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A value that can be reached only under its lock.
 *
 * <pre>{@code
 * Synchronized<List<String>> names = Synchronized.of(new ArrayList<>());
 * names.write(list -> list.add("sphere"));
 * int count = names.read(List::size);
 * }</pre>
 *
 * <p>Callbacks run on the calling thread; what they throw passes through, and releases the lock.
 * They must not let a mutable value escape. The lock is a {@link SpinLock}: taking it twice throws.
 * To hold two values, use {@link #writeBoth} or {@link #lockBoth}, which cannot deadlock.
 *
 * @param <T> the type of the value
 */
public sealed class Synchronized<T extends @Nullable Object> permits RWSynchronized {
  private static final AtomicLong CREATED = new AtomicLong();

  /** Two values are always locked in this order. */
  private final long rank = CREATED.getAndIncrement();

  private final SpinLock lock = SpinLock.create();
  T value;

  Synchronized(T value) {
    this.value = value;
  }

  /** Puts {@code value} under a new lock. */
  public static <T extends @Nullable Object> Synchronized<T> of(T value) {
    return new Synchronized<>(value);
  }

  /** Returns what {@code reader} makes of the value. */
  public <R extends @Nullable Object> R read(Function<? super T, ? extends R> reader) {
    acquire();
    try {
      return reader.apply(value);
    } finally {
      release();
    }
  }

  /** Lets {@code writer} change the value in place. */
  public final void write(Consumer<? super T> writer) {
    acquire();
    try {
      writer.accept(value);
    } finally {
      release();
    }
  }

  /** Replaces the value with what {@code function} makes of it, and returns that. */
  @CanIgnoreReturnValue
  public final T update(UnaryOperator<T> function) {
    acquire();
    try {
      value = function.apply(value);
      return value;
    } finally {
      release();
    }
  }

  /** Takes the lock until the result is closed. */
  public final Access<T> lock() {
    acquire();
    return new Access<>(this, true, this::release);
  }

  /**
   * Lets {@code writer} change two values at once.
   *
   * @throws IllegalArgumentException if they are the same
   */
  public static <A extends @Nullable Object, B extends @Nullable Object> void writeBoth(
      Synchronized<A> first, Synchronized<B> second, BiConsumer<? super A, ? super B> writer) {
    try (Both<A, B> both = lockBoth(first, second)) {
      writer.accept(both.first().get(), both.second().get());
    }
  }

  /**
   * Takes two locks until the result is closed.
   *
   * @throws IllegalArgumentException if they are the same
   */
  public static <A extends @Nullable Object, B extends @Nullable Object> Both<A, B> lockBoth(
      Synchronized<A> first, Synchronized<B> second) {
    if (first.rank == second.rank) {
      throw new IllegalArgumentException("both are the same value: lock it once");
    }
    Synchronized<?> earlier = first.rank < second.rank ? first : second;
    Synchronized<?> later = first.rank < second.rank ? second : first;
    earlier.acquire();
    try {
      later.acquire();
    } catch (RuntimeException e) {
      earlier.release();
      throw e;
    }
    return new Both<>(
        new Access<>(first, true, first::release), new Access<>(second, true, second::release));
  }

  void acquire() {
    lock.lock();
  }

  void release() {
    lock.release();
  }

  /**
   * The way to a value while its lock is held. Use it in try-with-resources, on one thread. After
   * closing, it throws an {@code IllegalStateException}.
   *
   * @param <T> the type of the value
   */
  public static final class Access<T extends @Nullable Object> implements AutoCloseable {
    private final Synchronized<T> guarded;
    private final boolean writable;
    private final Runnable unlock;
    private boolean closed;

    Access(Synchronized<T> guarded, boolean writable, Runnable unlock) {
      this.guarded = guarded;
      this.writable = writable;
      this.unlock = unlock;
    }

    /** Returns the value. */
    public T get() {
      requireOpen();
      return guarded.value;
    }

    /**
     * Replaces the value.
     *
     * @throws IllegalStateException if the lock is held only for reading
     */
    public void set(T value) {
      requireOpen();
      if (!writable) {
        throw new IllegalStateException("the lock is held for reading: use lock() to write");
      }
      guarded.value = value;
    }

    private void requireOpen() {
      if (closed) {
        throw new IllegalStateException("the lock has been released: take it again");
      }
    }

    /** Releases the lock. Further calls do nothing. */
    @Override
    public void close() {
      if (!closed) {
        closed = true;
        unlock.run();
      }
    }
  }

  /**
   * The way to two values while their locks are held.
   *
   * @param <A> the type of the first value
   * @param <B> the type of the second value
   * @param first the way to the first
   * @param second the way to the second
   */
  public record Both<A extends @Nullable Object, B extends @Nullable Object>(
      Access<A> first, Access<B> second) implements AutoCloseable {
    /** Releases both locks. */
    @Override
    public void close() {
      second.close();
      first.close();
    }
  }
}
