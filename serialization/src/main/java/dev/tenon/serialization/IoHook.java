package dev.tenon.serialization;

/**
 * Code of a type that runs while it is read or written. What it throws fails the read or the write,
 * with the place; {@code orThrow()} does that for a failed {@code Result}.
 *
 * @param <T> the described type, or its helper
 */
@FunctionalInterface
public interface IoHook<T> {
  /** Acts on the object. */
  void run(T object) throws Exception;
}
