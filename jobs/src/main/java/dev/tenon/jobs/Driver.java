package dev.tenon.jobs;

/** Whoever runs the jobs of a queue: its own threads, the application's, or the enqueuing one. */
abstract sealed class Driver permits Crew, Pump, InlineDriver {
  /** Says that a job is pending. The caller has fenced its push. */
  abstract void signal();

  /** Tells whether a thread that waits for the pending {@code job} may run it. */
  abstract boolean letsHelp(Job<?> job, Context context);

  /** Tells whether no further thread can come, so that waiters have to help themselves. */
  abstract boolean isExhausted();

  /** Wakes the driver's threads that are in a wait, so that they search again. */
  abstract void wakeStalled();

  /** Returns how many jobs run at once. */
  abstract int workerCount();

  /** Tells whether jobs start strictly in the order of the backlog. */
  abstract boolean isOrdered();

  /** Tells whether the runner of a batch should let other jobs go first. */
  abstract boolean shouldYield(Job<?> runner, Context context);
}
