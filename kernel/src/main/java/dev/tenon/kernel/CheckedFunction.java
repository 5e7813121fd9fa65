package dev.tenon.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Code that turns one value into another. It fails by throwing or by returning a failed {@link
 * Result}; to yield the value of a {@code Result}, end it with {@code orThrow()}.
 *
 * <p>Where a method takes either this or a {@link CheckedConsumer}, a lambda that fits both is a
 * function, so that its failure is never dropped. A lambda without a value then needs braces.
 *
 * @param <T> the type that it takes
 * @param <U> the type that it yields
 */
@FunctionalInterface
public interface CheckedFunction<T extends @Nullable Object, U extends @Nullable Object>
    extends CheckedConsumer<T> {
  /** Does the work. Whoever runs it turns an exception into a failed {@link Result}. */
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
