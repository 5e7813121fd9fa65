package dev.tenon.jobs;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.Action;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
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
    return of(body, Bits.CALLABLE);
  }

  /** Creates a job whose result is the one that {@code body} returns. */
  public static <T extends @Nullable Object> JobRef<T> create(Fallible<T> body) {
    return of(body, Bits.FALLIBLE);
  }

  /** Creates a job that yields no value. */
  public static JobRef<Void> create(Action body) {
    return of(body, Bits.ACTION);
  }

  private static <T extends @Nullable Object> JobRef<T> of(Object body, int kind) {
    Owner owner = Owner.of(body); // Before the allocation, so that storing it needs no barrier.
    return new JobRef<>(owner, kind, body);
  }

  /**
   * Returns an enqueued job that finishes as {@code future} does, and occupies no thread.
   * Cancelling either cancels the other.
   */
  public static <T extends @Nullable Object> JobRef<T> from(CompletableFuture<? extends T> future) {
    return Futures.toJob(future);
  }

  /**
   * Runs this on a new daemon thread of its name, which a cancellation interrupts.
   *
   * @throws IllegalStateException if it was enqueued before
   */
  @CanIgnoreReturnValue
  public JobRef<T> startThread() {
    requireNew();
    JobQueue thread = JobQueue.builder(name()).blocking(1);
    new Link() {
      @Override
      @Nullable Job<?> fire(Job<?> source) {
        thread.shutdown();
        return null;
      }
    }.attachTo(this);
    return enqueue(thread);
  }

  /**
   * Enqueues this and returns another handle to it. When the garbage collector finds that nobody
   * holds that handle, and nothing continues or observes it, the job is cancelled.
   *
   * @throws IllegalStateException if it was enqueued before
   */
  public JobRef<T> enqueueWhileHeld(JobQueue queue) {
    return Mirror.of(enqueue(queue));
  }

  /**
   * Sends a notification, which the body gets from {@link Jobs#receive}. Notifications are kept in
   * order until then, also before the start.
   *
   * @return an {@link IllegalStateError} if the job has finished
   */
  public Result<Void> send(Object value) {
    return Mailbox.send(this, requireNonNull(value, "value"));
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
