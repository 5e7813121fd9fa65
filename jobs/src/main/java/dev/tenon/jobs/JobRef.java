package dev.tenon.jobs;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.Action;
import dev.tenon.kernel.Result;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One job: a body that runs once, and its result.
 *
 * <pre>{@code
 * JobRef<Long> job = JobRef.create(() -> factorial(10)).enqueue();
 * JobRef<Long> next = job.then(n -> n + 1);
 * long value = next.getResult().orThrow();
 * }</pre>
 *
 * <p>A body fails by throwing anything or by returning a failed {@link Result}. {@link Job} gives
 * the contract on threads, lifetimes, cancellation and waiting.
 *
 * @param <T> the type of the value, {@code Void} if there is none
 */
public final class JobRef<T extends @Nullable Object> extends Job<T> {
  JobRef(Owner owner, int state, @Nullable Object body) {
    super(owner, state, body);
  }

  /** Creates a job that yields the value of {@code body}. It does nothing until it is enqueued. */
  public static <T extends @Nullable Object> JobRef<T> create(Callable<? extends T> body) {
    return new JobRef<>(Owner.of(body), Bits.CALLABLE, body);
  }

  /** Creates a job whose result is the one that {@code body} returns. */
  public static <T extends @Nullable Object> JobRef<T> create(Fallible<T> body) {
    return new JobRef<>(Owner.of(body), Bits.FALLIBLE, body);
  }

  /** Creates a job that yields no value. */
  public static JobRef<Void> create(Action body) {
    return new JobRef<>(Owner.of(body), Bits.ACTION, body);
  }

  @Override
  @CanIgnoreReturnValue
  public JobRef<T> named(String name) {
    super.named(name);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobRef<T> with(JobOption... options) {
    super.with(options);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobRef<T> priority(Priority priority) {
    super.priority(priority);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobRef<T> priority(DoubleSupplier rank) {
    super.priority(rank);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobRef<T> after(Job<?>... dependencies) {
    super.after(dependencies);
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobRef<T> enqueue() {
    super.enqueue();
    return this;
  }

  @Override
  @CanIgnoreReturnValue
  public JobRef<T> enqueue(JobQueue queue) {
    super.enqueue(queue);
    return this;
  }

  /**
   * A body that returns a {@link Result}. A lambda that does so is one without saying.
   *
   * @param <T> the type of the value
   */
  @FunctionalInterface
  public interface Fallible<T extends @Nullable Object> extends Callable<Result<T>> {}
}
