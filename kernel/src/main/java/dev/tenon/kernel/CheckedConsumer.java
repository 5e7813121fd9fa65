package dev.tenon.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Code that takes a value, yields none and may throw.
 *
 * @param <T> the type of the value
 */
@FunctionalInterface
public interface CheckedConsumer<T extends @Nullable Object> {
  /** Does the work. Whoever runs it turns an exception into a failed {@link Result}. */
  void accept(T value) throws Exception;
}
