package dev.tenon.kernel;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.function.Consumer;

/**
 * A source of events, as its observers see it. Whoever sends the events holds the {@link Emitter}.
 *
 * <p>An observer belongs to {@linkplain Lifetime#ofCaller() the caller's lifetime} and runs in it.
 * It ends with that lifetime, with the plugin that defined its class, or when its registration is
 * closed; a call that has begun by then is not stopped. Thread-safe.
 *
 * @param <T> the type of the events
 */
public sealed interface Observable<T> permits Emitter {
  /** Adds an observer of order 0. */
  @CanIgnoreReturnValue
  default Registration observe(Consumer<? super T> observer) {
    return observe(0, observer);
  }

  /** Adds an observer. Lower orders are called first, and equal ones as they were added. */
  @CanIgnoreReturnValue
  Registration observe(int order, Consumer<? super T> observer);
}
