package dev.tenon.plugins;

import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Lets the changes of one host run one after the other, until it is closed. Thread-safe. */
final class Turns {
  private static final long CANCEL_CHECK_MILLIS = 20;

  private final ReentrantLock lock = new ReentrantLock(true);
  private boolean closed; // Guarded by lock.

  <T extends @Nullable Object> Result<T> run(Callable<T> change) {
    if (lock.isHeldByCurrentThread()) {
      return Result.fail(
          new IllegalStateError(
              "a hook or observer cannot change its host: enqueue a job that does so"));
    }
    try {
      if (!take()) {
        return Result.fail(new CancelledError("cancelled while waiting for the plugin host"));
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

  /** A cancelled job gives up, because the change in progress may be waiting for its end. */
  @SuppressWarnings("LockNotBeforeTry") // The caller releases it.
  private boolean take() throws InterruptedException {
    if (lock.tryLock(0, TimeUnit.MILLISECONDS)) {
      return true;
    }
    if (Jobs.current().isEmpty()) {
      lock.lockInterruptibly();
      return true;
    }
    while (!lock.tryLock(CANCEL_CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
      if (Jobs.isCancelled()) {
        return false;
      }
    }
    return true;
  }

  /** Takes the turn after which there is none, and tells whether that was still to be had. */
  @SuppressWarnings("LockNotBeforeTry") // The caller releases it.
  boolean takeLast() {
    if (lock.isHeldByCurrentThread()) {
      throw new IllegalStateException("a hook or observer cannot close its host");
    }
    lock.lock();
    if (closed) {
      release();
      return false;
    }
    closed = true;
    return true;
  }

  void release() {
    lock.unlock();
  }
}
