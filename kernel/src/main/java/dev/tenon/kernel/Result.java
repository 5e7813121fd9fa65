package dev.tenon.kernel;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value, or the error that prevented it. What can fail in a correct program returns one.
 *
 * <p>Inside {@link #attempt(Callable)} or a job, {@link #orThrow()} is the early return:
 *
 * <pre>{@code
 * Result<Scene> scene = Result.attempt(() -> build(load(a).orThrow(), load(b).orThrow()));
 * }</pre>
 *
 * <p>Results are immutable. The functions given to {@code map}, {@code flatMap} and {@code recover}
 * run on the calling thread, and what they throw becomes a failure, as in {@code attempt}.
 *
 * @param <T> the type of the value, {@code Void} if there is none
 */
public final class Result<T extends @Nullable Object> {
  private static final Result<Void> OK = new Result<>(null, null);

  private final @Nullable T value;
  private final @Nullable BaseError error;

  private Result(@Nullable T value, @Nullable BaseError error) {
    this.value = value;
    this.error = error;
  }

  /** Returns a success without a value. */
  public static Result<Void> ok() {
    return OK;
  }

  /** Returns a success. */
  public static <T extends @Nullable Object> Result<T> ok(@Nullable T value) {
    return new Result<>(value, null);
  }

  /** Returns a failure. */
  public static <T extends @Nullable Object> Result<T> fail(BaseError error) {
    return new Result<>(null, requireNonNull(error, "error"));
  }

  /** Returns the value of {@code optional}, or a failure with the supplied error if it is empty. */
  public static <T> Result<T> from(Optional<T> optional, Supplier<? extends BaseError> ifEmpty) {
    return optional.isPresent() ? ok(optional.get()) : fail(ifEmpty.get());
  }

  /**
   * Runs {@code body} and returns its value, or whatever it threw as {@linkplain
   * BaseError#from(Throwable) an error}. A body that returns a failed {@code Result} fails too. A
   * body that ends with an {@code InterruptedException} leaves the thread interrupted.
   */
  public static <T extends @Nullable Object> Result<T> attempt(Callable<? extends T> body) {
    requireNonNull(body, "body");
    try {
      T value = body.call();
      return value instanceof Result<?> inner && inner.error != null
          ? fail(inner.error)
          : ok(value);
    } catch (Throwable thrown) {
      return caught(thrown);
    }
  }

  /** As {@link #attempt(Callable)}, for a body without a value. */
  public static Result<Void> attempt(Action body) {
    requireNonNull(body, "body");
    try {
      body.run();
      return OK;
    } catch (Throwable thrown) {
      return caught(thrown);
    }
  }

  private static <T extends @Nullable Object> Result<T> caught(Throwable thrown) {
    // Hooks and constructors are called by reflection, on this very thread.
    Throwable own = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
    if (own instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return fail(BaseError.from(thrown));
  }

  /**
   * Returns all values in their order, or, if any result failed, an {@link AggregatedError} with
   * every error.
   */
  public static <T extends @Nullable Object> Result<List<T>> all(
      Iterable<? extends Result<? extends T>> results) {
    List<T> values = new ArrayList<>();
    List<BaseError> errors = new ArrayList<>();
    for (Result<? extends T> result : results) {
      if (result.error == null) {
        values.add(result.value);
      } else {
        errors.add(result.error);
      }
    }
    return errors.isEmpty()
        ? ok(Collections.unmodifiableList(values))
        : fail(new AggregatedError(errors));
  }

  /** Returns a success if there are no errors, or else an {@link AggregatedError} of them. */
  public static Result<Void> failIfAny(List<? extends BaseError> errors) {
    return errors.isEmpty() ? ok() : fail(new AggregatedError(errors));
  }

  /** Tells whether this is a success. */
  public boolean isOk() {
    return error == null;
  }

  /**
   * Returns the error of a failure.
   *
   * @throws IllegalStateException if this is a success
   */
  public BaseError error() {
    if (error == null) {
      throw new IllegalStateException("this result is a success: check isOk() before error()");
    }
    return error;
  }

  /**
   * Returns the value of a success.
   *
   * @throws ResultException with the error, if this is a failure
   */
  @CanIgnoreReturnValue
  public T orThrow() {
    if (error != null) {
      throw new ResultException(error);
    }
    return value();
  }

  /** Returns the value of a success, or throws the exception made of the error. */
  @CanIgnoreReturnValue
  public <X extends Exception> T orThrow(Function<? super BaseError, ? extends X> toException)
      throws X {
    if (error != null) {
      throw toException.apply(error);
    }
    return value();
  }

  /** Returns the value of a success, or else {@code fallback}. */
  public T orElse(T fallback) {
    return error == null ? value() : fallback;
  }

  /** Returns the value; empty for a failure and for a success without a value. */
  public Optional<T> toOptional() {
    return Optional.ofNullable(value);
  }

  /** Transforms the value of a success; a failure passes through. */
  public <U extends @Nullable Object> Result<U> map(Function<? super T, ? extends U> function) {
    return error != null ? fail(error) : attempt(() -> function.apply(value()));
  }

  /** Continues a success with a step that can fail; a failure passes through. */
  public <U extends @Nullable Object> Result<U> flatMap(Function<? super T, Result<U>> step) {
    return error != null ? fail(error) : attempt(() -> step.apply(value()).orThrow());
  }

  /** Replaces a failure with the result of {@code handler}; a success passes through. */
  public Result<T> recover(Function<? super BaseError, Result<T>> handler) {
    return recover(BaseError.class, handler);
  }

  /** As {@link #recover(Function)}, for errors of one class and its subclasses only. */
  public <E extends BaseError> Result<T> recover(
      Class<E> kind, Function<? super E, Result<T>> handler) {
    return kind.isInstance(error) ? attempt(() -> handler.apply(kind.cast(error)).orThrow()) : this;
  }

  /** Puts {@code context} before the message of a failure; a success passes through. */
  public Result<T> withContext(String context) {
    return error == null ? this : fail(error.withContext(context));
  }

  /** Returns the same outcome without the value. */
  public Result<Void> withoutValue() {
    return error == null ? ok() : fail(error);
  }

  @SuppressWarnings("NullAway") // The value of a success is null only if T admits null.
  private T value() {
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Result<?> that
        && Objects.equals(value, that.value)
        && Objects.equals(error, that.error);
  }

  @Override
  public int hashCode() {
    return Objects.hash(value, error);
  }

  @Override
  public String toString() {
    return error != null ? "failed: " + error : value == null ? "ok" : "ok: " + value;
  }
}
