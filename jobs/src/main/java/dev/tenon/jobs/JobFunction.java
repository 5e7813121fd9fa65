package dev.tenon.jobs;

import dev.tenon.kernel.Result;
import org.jspecify.annotations.Nullable;

/**
 * Code that turns one value into another and may throw.
 *
 * <p>Given to {@link Job#then(JobFunction)}, it becomes a job that is enqueued when its predecessor
 * has succeeded. A failure or cancellation of the predecessor passes through without running it. It
 * fails by throwing or by returning a failed {@link Result}; to pass on the value of a {@code
 * Result}, end it with {@code orThrow()}.
 *
 * @param <T> the type that it takes
 * @param <U> the type that it yields
 */
@FunctionalInterface
public interface JobFunction<T extends @Nullable Object, U extends @Nullable Object>
    extends JobConsumer<T> {
  /** Does the work. An exception fails the job that runs it. */
  U apply(T value) throws Exception;

  /** Calls {@link #apply} and drops the value; a failed {@link Result} is thrown. */
  @Override
  @SuppressWarnings("FunctionalInterfaceMethodChanged") // A failure must not be dropped.
  default void accept(T value) throws Exception {
    if (apply(value) instanceof Result<?> result) {
      result.orThrow();
    }
  }
}
