package dev.tenon.jobs;

import org.jspecify.annotations.Nullable;

/**
 * Code that takes a value, yields none and may throw.
 *
 * @param <T> the type of the value
 */
@FunctionalInterface
public interface JobConsumer<T extends @Nullable Object> {
  /** Does the work. An exception fails the job that runs it. */
  void accept(T value) throws Exception;
}
