package dev.tenon.kernel;

/** Code that yields no value and may throw: what {@code Callable} is for code that yields one. */
@FunctionalInterface
public interface Action {
  /** Does the work. Whoever runs it turns an exception into a failed {@link Result}. */
  void run() throws Exception;
}
