package dev.tenon.plugins;

import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Lets the changes of one host run one after the other, until it is closed. Thread-safe.
 *
 * <p>Hooks and observers run during a turn. If one waits for a job or thread that needs a turn,
 * neither could go on. Such a wait may be on a latch or a future, where nobody can see it, so it is
 * told by time: a job or a plugin's thread gives up when one hook has outlasted the stop timeout.
 */
final class Turns {
  private static final long CHECK_MILLIS = 20;

  /** A hook that does not wait for its job must get time to return, whatever the stop timeout. */
  private static final long MIN_PATIENCE_MILLIS = 1000;

  private final ReentrantLock lock = new ReentrantLock(true);
  private final Lifetime plugins;
  private final Duration stopTimeout;
  private boolean closed; // Guarded by lock.

  // The holder of the lock writes the time first, and a waiter reads it last.
  private volatile @Nullable Id inHookOf;
  private volatile long inHookSince;

  Turns(Lifetime plugins, Duration stopTimeout) {
    this.plugins = plugins;
    this.stopTimeout = stopTimeout;
  }

  <T extends @Nullable Object> Result<T> run(Callable<T> change) {
    if (lock.isHeldByCurrentThread()) {
      return Result.fail(
          new IllegalStateError(
              "a hook or observer cannot change its host: enqueue a job that does so, and do not"
                  + " wait for it"));
    }
    try {
      Result<T> refusal = take();
      if (refusal != null) {
        return refusal;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Result.fail(new CancelledError("interrupted while waiting for the plugin host"));
    }
    try {
      return closed
          ? Result.fail(new IllegalStateError("the plugin host is closed"))
          : Result.attempt(change);
    } finally {
      release();
    }
  }

  /**
   * Takes the turn, or returns why not. A cancelled job gives up, because the change in progress
   * may be waiting for its end.
   */
  @SuppressWarnings("LockNotBeforeTry") // The caller releases it.
  private <T extends @Nullable Object> @Nullable Result<T> take() throws InterruptedException {
    if (lock.tryLock(0, TimeUnit.MILLISECONDS)) {
      return null;
    }
    if (!mayBeAwaited()) {
      lock.lockInterruptibly();
      return null;
    }
    long start = System.nanoTime();
    while (!lock.tryLock(CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
      if (Jobs.isCancelled()) {
        return Result.fail(new CancelledError("cancelled while waiting for the plugin host"));
      }
      String deadlock = suspectDeadlock(start);
      if (deadlock != null) {
        return Result.fail(new IllegalStateError(deadlock));
      }
    }
    return null;
  }

  /** Takes the turn after which there is none, and tells whether that was still to be had. */
  @SuppressWarnings("LockNotBeforeTry") // The caller releases it.
  boolean takeLast() {
    if (lock.isHeldByCurrentThread()) {
      throw new IllegalStateException("a hook or observer cannot close its host");
    }
    if (!lock.tryLock()) {
      awaitLast();
    }
    if (closed) {
      release();
      return false;
    }
    closed = true;
    return true;
  }

  @SuppressWarnings("LockNotBeforeTry") // The caller releases it.
  private void awaitLast() {
    if (!mayBeAwaited()) {
      lock.lock();
      return;
    }
    long start = System.nanoTime();
    boolean interrupted = false;
    try {
      while (!lock.tryLock()) {
        String deadlock = suspectDeadlock(start);
        if (deadlock != null) {
          throw new IllegalStateException(deadlock);
        }
        interrupted |= Thread.interrupted();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(CHECK_MILLIS));
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private boolean mayBeAwaited() {
    return Jobs.current().isPresent() || Lifetime.ofCaller().isWithin(plugins);
  }

  private @Nullable String suspectDeadlock(long waitingSince) {
    Id plugin = inHookOf;
    long now = System.nanoTime();
    long millis = TimeUnit.NANOSECONDS.toMillis(Math.min(now - waitingSince, now - inHookSince));
    long patience = Math.max(MIN_PATIENCE_MILLIS, TimeUnit.MILLISECONDS.convert(stopTimeout));
    return plugin == null || millis < patience
        ? null
        : "a hook or observer of %s has held the plugin host for %d ms: it must not wait for a job"
            .concat(" or thread that changes the host")
            .formatted(plugin, patience);
  }

  /** Says that the thread whose turn it is calls a hook of this plugin, or tells its observers. */
  void enterHook(Id plugin) {
    inHookSince = System.nanoTime();
    inHookOf = plugin;
  }

  void leaveHook() {
    inHookOf = null;
  }

  void release() {
    lock.unlock();
  }
}
