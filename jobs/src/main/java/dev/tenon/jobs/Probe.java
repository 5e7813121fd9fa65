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
  private static final boolean HAS_RECORDER = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  /** Whether a {@link Trace} is open. */
  static volatile boolean tracing;

  private Probe() {}

  static boolean isOn(JobQueue queue) {
    return tracing || isRecorded() || (queue.measured && queue.completions.hasObservers());
  }

  static void setTracing(boolean on) {
    tracing = on;
    Closing.ALL.forEach(JobQueue::updatePlain);
  }

  /** Loads the event's class, which is slow, only once a recording has been asked for. */
  static boolean isRecorded() {
    return HAS_RECORDER && jdk.jfr.FlightRecorder.isInitialized() && JobEvent.isWanted();
  }

  static @Nullable Object measure(Job<?> job, String name, Callable<?> body) throws Exception {
    JobEvent event = isRecorded() ? JobEvent.start() : null;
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
      JobRun run = new JobRun(name, outcome, Duration.ofNanos(nanos));
      if (event != null) {
        event.finish(run, queue, job.owner());
      }
      Trace.record(run, start, queue, job.owner());
      Failures.report(job, queue.completions.emit(run));
    }
  }
}
