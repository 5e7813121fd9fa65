package dev.tenon.jobs;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.TimeoutError;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A task that came through the executor methods. Its waits go through its job, so that a pool gets
 * a stand-in and the main thread keeps pumping, as with any other job.
 */
final class Submission<V> extends FutureTask<V> {
  private final Owner owner;
  private final Consumer<Submission<V>> whenDone;
  private final WaitSet waiters = new WaitSet();
  private volatile @Nullable Job<?> job;

  private Submission(Callable<V> task, Object code, Consumer<Submission<V>> whenDone) {
    super(task);
    this.owner = Owner.of(code);
    this.whenDone = whenDone;
  }

  /** Makes the future of a task that belongs with the object {@code code}. */
  static <V> Submission<V> create(Callable<V> task, Object code) {
    Submission<V> submission = new Submission<>(task, code, done -> {});
    Context.get().unsent = new WeakReference<>(submission);
    return submission;
  }

  static void execute(JobQueue queue, Runnable task) {
    Context context = Context.get();
    int state = Bits.RUNNABLE | Bits.DETACHED | Bits.UNWATCHED | Bits.INTERRUPTIBLE;
    Submission<?> submission = futureOf(task, context);
    Job<?> job = new JobRef<>(submission != null ? submission.owner : Owner.of(task), state, task);
    if (submission != null) {
      submission.job = job;
      if (submission != task) {
        submission.cancelAfter(job);
      }
    }
    BaseError refusal =
        queue.closed ? Admission.closed(queue) : Admission.admit(queue, List.of(job), context);
    if (refusal == null) {
      Enqueuing.prepare(job, queue, context);
      Job<?> finished = Enqueuing.release(job, queue, false);
      Link.settle(finished);
      if (finished != null && finished.has(Bits.SKIPPED) && queue.closed) {
        refusal = Admission.closed(queue); // It closed after the admission.
      }
    }
    if (refusal != null) {
      throw new RejectedExecutionException(refusal.message());
    }
  }

  /**
   * Returns the future that {@code task} is or wraps. An {@link ExecutorCompletionService} has the
   * queue make a future, and at once executes a wrapper that does not show it.
   */
  private static @Nullable Submission<?> futureOf(Runnable task, Context context) {
    WeakReference<Submission<?>> unsent = context.unsent;
    context.unsent = null;
    if (task instanceof Submission<?> own) {
      return own;
    } else if (unsent == null || task.getClass().getNestHost() != ExecutorCompletionService.class) {
      return null;
    }
    Submission<?> wrapped = unsent.get();
    return wrapped == null || wrapped.isDone() ? null : wrapped;
  }

  /** A queue that drops the job cancels only the wrapper, which would leave this open for good. */
  private void cancelAfter(Job<?> wrapping) {
    new Link() {
      @Override
      @Nullable Job<?> fire(Job<?> source) {
        cancel(false);
        return null;
      }
    }.attachTo(wrapping);
  }

  /** The JDK's version would wait forever for tasks that a queue cancels when it is cleared. */
  static <T> T invokeAny(JobQueue queue, Collection<? extends Callable<T>> tasks, long nanos)
      throws InterruptedException, ExecutionException, TimeoutException {
    if (tasks.isEmpty()) {
      throw new IllegalArgumentException("invokeAny needs at least one task");
    }
    Queue<Submission<T>> done = new ConcurrentLinkedQueue<>();
    WaitSet caller = new WaitSet();
    List<Submission<T>> all = new ArrayList<>();
    long start = System.nanoTime();
    try {
      for (Callable<T> task : tasks) {
        Submission<T> submission =
            new Submission<>(
                task,
                task,
                finished -> {
                  done.add(finished);
                  caller.wakeAll();
                });
        all.add(submission);
        execute(queue, submission);
      }
      for (int left = all.size(); ; left--) {
        long rest = nanos == Wait.FOREVER ? nanos : nanos - (System.nanoTime() - start);
        rethrow(caller.await(() -> !done.isEmpty(), Math.max(0, rest), 0, () -> "a task"));
        try {
          return done.remove().get();
        } catch (ExecutionException | CancellationException e) {
          if (left == 1) {
            throw e instanceof ExecutionException failure ? failure : new ExecutionException(e);
          }
        }
      }
    } finally {
      all.forEach(submission -> submission.cancel(true));
    }
  }

  /** Interrupts through the job, which takes the interrupt back from a waiter that ran the task. */
  @Override
  @CanIgnoreReturnValue
  public boolean cancel(boolean mayInterruptIfRunning) {
    Job<?> own = job;
    boolean cancelled = super.cancel(mayInterruptIfRunning && own == null);
    if (cancelled && mayInterruptIfRunning && own != null) {
      own.cancel();
    }
    return cancelled;
  }

  @Override
  protected void done() {
    Job<?> own = job;
    job = null;
    if (own != null && isCancelled()) {
      Link.settle(Execution.skip(own, null)); // Frees its room in a bounded queue.
    }
    waiters.wakeAll();
    whenDone.accept(this);
  }

  @Override
  public V get() throws InterruptedException, ExecutionException {
    try {
      await(Wait.FOREVER);
    } catch (TimeoutException e) {
      throw new IllegalStateException("a wait without a time limit ran out of time", e);
    }
    return super.get();
  }

  @Override
  public V get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    await(Math.max(0, unit.toNanos(timeout)));
    return super.get();
  }

  private void await(long nanos) throws InterruptedException, TimeoutException {
    Job<?> own = job;
    Context context = Context.get();
    // Only a thread of the queue itself helps: callers of an executor expect another thread.
    if (own != null
        && own.isReady()
        && own.queue != null
        && context.frames.current != null
        && nanos == Wait.FOREVER
        && own.queue.driver.letsHelp(own, context)
        && !own.queue.paused
        && (context.frames.depth < Waiting.MAX_DEPTH || own.queue.driver.isExhausted())
        && !Thread.currentThread().isInterrupted()
        && own.claim()) {
      context.runHere(own);
    }
    rethrow(waiters.await(this::isDone, nanos, 0, () -> "a task"));
  }

  static void rethrow(@Nullable BaseError early) throws InterruptedException, TimeoutException {
    if (early instanceof TimeoutError) {
      throw new TimeoutException(early.message());
    } else if (early != null) {
      Thread.interrupted();
      throw new InterruptedException(early.message());
    }
  }
}
