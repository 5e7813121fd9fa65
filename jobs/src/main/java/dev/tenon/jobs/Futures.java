package dev.tenon.jobs;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Converts between jobs and {@link CompletableFuture}s. */
@SuppressWarnings("FutureReturnValueIgnored") // The stages made here only forward an outcome.
final class Futures {
  private Futures() {}

  static <T extends @Nullable Object> CompletableFuture<T> of(Job<T> job) {
    CompletableFuture<T> future = new CompletableFuture<>();
    future.whenComplete(
        (value, thrown) -> {
          if (future.isCancelled()) {
            job.cancel();
          }
        });
    new Link() {
      @Override
      @Nullable Job<?> fire(Job<?> source) {
        Result<T> result = job.result();
        if (result.isOk()) {
          future.complete(result.orThrow());
        } else if (result.error() instanceof CancelledError) {
          future.cancel(false);
        } else {
          future.completeExceptionally(new ResultException(result.error()));
        }
        return null;
      }
    }.attachTo(job);
    return future;
  }

  /** The job is held for good; the future claims and finishes it, unless a canceller is first. */
  static <T extends @Nullable Object> JobRef<T> toJob(CompletableFuture<? extends T> future) {
    JobRef<T> job = new JobRef<>(Owner.of(future), Bits.ENQUEUED | Bits.HELD, future);
    new Link() {
      @Override
      @Nullable Job<?> fire(Job<?> source) {
        if (source.has(Bits.CANCELLED)) {
          Failures.report(source, Result.attempt(() -> future.cancel(true)));
        }
        return null;
      }
    }.attachTo(job);
    Enqueuing.register(job, Context.get().frames.current);
    future.whenComplete(
        (value, thrown) -> {
          if (thrown != null) {
            Link.settle(Execution.skip(job, BaseError.from(thrown)));
          } else if (value instanceof Result<?> result && !result.isOk()) {
            Link.settle(Execution.skip(job, result.error()));
          } else if (job.claim()) {
            Link.settle(Execution.finish(job, value, 0));
          }
        });
    return job;
  }
}
