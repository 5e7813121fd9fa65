package dev.tenon.jobs;

/** Where a job stands. The last three states are final, and the set never grows. */
public enum JobState {
  /** Not enqueued yet. */
  NEW,

  /** Waits for its turn, its group or another job. */
  PENDING,

  /** Has started, and may have been asked to stop. */
  RUNNING,

  /** Finished with a value. */
  SUCCEEDED,

  /** Finished with an error other than a cancellation. */
  FAILED,

  /** Finished by a cancellation. */
  CANCELLED
}
