package dev.tenon.jobs;

import dev.tenon.kernel.Result;
import java.time.Duration;

/**
 * One run of a body; see {@link JobQueue#completions()}. Immutable.
 *
 * @param name the job's name
 * @param outcome whether it succeeded, or else its error
 * @param runTime how long it took, with the waits inside it
 */
public record JobRun(String name, Result<Void> outcome, Duration runTime) {
  /** Returns "ok", or else the error's message. */
  String summary() {
    return outcome.isOk() ? "ok" : outcome.error().message();
  }
}
