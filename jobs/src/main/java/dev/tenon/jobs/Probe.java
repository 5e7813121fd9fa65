package dev.tenon.jobs;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Result;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Times bodies for whoever listens: a queue's observers, a trace, or the flight recorder. */
final class Probe {
  private Probe() {}

  static boolean isOn(JobQueue queue) {
    return queue.measured;
  }

  static @Nullable Object measure(Job<?> job, String name, Callable<?> body) throws Exception {
    long start = System.nanoTime();
    Result<Void> outcome = Result.ok();
    try {
      Object value = body.call();
      if (value instanceof Result<?> result) {
        outcome = result.withoutValue();
      }
      return value;
    } catch (Throwable thrown) {
      outcome = Result.fail(BaseError.from(thrown));
      throw thrown;
    } finally {
      long nanos = System.nanoTime() - start;
      if (outcome.isOk() && job.has(Bits.CANCELLED)) {
        outcome = Result.fail(new CancelledError(name + " was cancelled"));
      }
      JobQueue queue = requireNonNull(job.queue);
      Failures.report(
          job, queue.completions.emit(new JobRun(name, outcome, Duration.ofNanos(nanos))));
    }
  }
}
