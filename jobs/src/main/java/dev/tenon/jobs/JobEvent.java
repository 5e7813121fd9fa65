package dev.tenon.jobs;

import dev.tenon.kernel.Lifetime;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

/** One run of a body, for the JDK Flight Recorder. */
@Name("dev.tenon.Job")
@Label("Job")
@Category("Tenon")
@Description("One run of a job's body")
@StackTrace(false)
final class JobEvent extends Event {
  @Label("Job")
  String job = "";

  @Label("Queue")
  String queue = "";

  @Label("Owner")
  String owner = "";

  @Label("Outcome")
  String outcome = "";

  static boolean isWanted() {
    return new JobEvent().isEnabled();
  }

  static JobEvent start() {
    JobEvent event = new JobEvent();
    event.begin();
    return event;
  }

  void finish(JobRun run, JobQueue on, Lifetime lifetime) {
    job = run.name();
    queue = on.name();
    owner = lifetime.name();
    outcome = run.summary();
    commit();
  }
}
