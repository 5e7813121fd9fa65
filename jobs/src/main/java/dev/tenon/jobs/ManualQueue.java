package dev.tenon.jobs;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import java.time.Duration;
import java.util.concurrent.Executor;

/**
 * A queue without threads: the application runs its jobs, in order, by pumping it or through an
 * executor. {@link JobQueue#mainThread()} is one.
 *
 * <p>The queue is bound to the thread that pumped it last. While that thread waits for a job or a
 * condition it goes on running the queue, so it can wait for work that needs it. Inside a job it
 * runs only what that job waits for. Thread-safe, but one thread should pump.
 */
public final class ManualQueue extends JobQueue {
  private final Pump pump;

  ManualQueue(String name, Pump pump, boolean isMain) {
    super(name, pump, Overflow.REFUSE, 0);
    this.pump = pump;
    pump.attach(this, isMain);
  }

  /** Runs jobs on this thread until none is pending, and returns how many ran. */
  @CanIgnoreReturnValue
  public int pump() {
    pump.bindToCurrentThread();
    return pump.run(Wait.FOREVER);
  }

  /** As {@link #pump()}, but after the first job starts none once {@code budget} is spent. */
  @CanIgnoreReturnValue
  public int pump(Duration budget) {
    pump.bindToCurrentThread();
    return pump.run(Wait.nanos(budget));
  }

  /**
   * Lets a single-threaded executor, such as {@code SwingUtilities::invokeLater}, pump whenever
   * jobs are pending, a few milliseconds at a time. If it refuses, the pending jobs fail.
   */
  @CanIgnoreReturnValue
  public Registration bind(Executor executor) {
    Lifetime author = Lifetime.of(executor.getClass());
    pump.bind(executor);
    return Lifetime.ofCaller().own(() -> pump.unbind(executor), author);
  }

  /** Tells whether the queue is bound to the calling thread. */
  public boolean isBoundToCurrentThread() {
    return pump.isBoundTo(Context.get());
  }
}
