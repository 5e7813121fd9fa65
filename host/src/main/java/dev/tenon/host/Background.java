package dev.tenon.host;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.jobs.Job;
import dev.tenon.jobs.JobQueue;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicBoolean;

/** The runs that a shell has started with {@code &}, numbered from 1. For the shell's thread. */
final class Background {
  private final Session session;
  private final List<Run> runs = new ArrayList<>();

  private record Run(int number, Job<?> job, AtomicBoolean reported) {}

  Background(Session session) {
    this.session = session;
  }

  void add(Job<?> job) {
    Run run = new Run(runs.size() + 1, job, new AtomicBoolean());
    runs.add(run);
    session.terminal().err().print("[" + run.number + "] " + Terminal.printable(job.name()) + "\n");
    job.onFinished(JobQueue.inline(), result -> report(run, result));
  }

  /** Says once how a run has ended, whether its observer or a waiting shell comes first. */
  @CanIgnoreReturnValue
  private int report(Run run, Result<?> result) {
    boolean failed = !result.isOk() && !(result.error() instanceof CancelledError);
    synchronized (run.reported) {
      if (!run.reported.getAndSet(true)) {
        String line = "[" + run.number + "] " + run.job.name() + " " + stateOf(run.job);
        session.terminal().err().print(Terminal.printable(line) + "\n");
        if (failed) {
          session.report(result.error());
        }
      }
    }
    return failed ? 1 : 0;
  }

  int list() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("JOB", "NAME", "PLUGIN", "STATE", "PROGRESS"));
    for (Run run : runs) {
      Job<?> job = run.job;
      if (!job.isFinished()) {
        OptionalDouble done = job.progress().fraction();
        String progress = done.isPresent() ? (int) (100 * done.getAsDouble()) + "% " : "";
        rows.add(
            List.of(
                String.valueOf(run.number),
                job.name(),
                job.owner().name(),
                stateOf(job),
                progress + job.progress().text()));
      }
    }
    session.terminal().table(rows);
    return 0;
  }

  int cancel(String which) {
    select(which).forEach(run -> run.job.cancel());
    return 0;
  }

  int await(List<String> which) {
    int code = 0;
    for (Run run : which.isEmpty() ? runs : select(which.get(0))) {
      code = Math.max(code, report(run, session.await(run::job)));
    }
    return code;
  }

  /** Returns 1 if a run has failed. Closing the host cancels those that have not finished. */
  int finish() {
    int code = 0;
    for (Run run : runs) {
      code = Math.max(code, run.job.isFinished() ? report(run, run.job.getResult()) : 0);
    }
    return code;
  }

  private List<Run> select(String which) {
    List<Run> found =
        runs.stream()
            .filter(run -> which.equals(String.valueOf(run.number)) || which.equals(run.job.name()))
            .toList();
    if (found.isEmpty()) {
      throw new WrongCall("there is no job " + which + ": `jobs` lists them");
    }
    return found;
  }

  private static String stateOf(Job<?> job) {
    return job.state().name().toLowerCase(Locale.ROOT);
  }
}
