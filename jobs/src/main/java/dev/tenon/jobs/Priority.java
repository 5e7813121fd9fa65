package dev.tenon.jobs;

/**
 * Says which pending job a queue starts next. A job that runs is never pre-empted. A later release
 * may add constants.
 */
public enum Priority {
  /** Before all others. */
  HIGH(0),

  /** The default. */
  NORMAL(1),

  /** When no high or normal job is pending. */
  LOW(2),

  /** When nothing else is pending: for loading ahead. */
  STREAMING(3);

  final int level;

  Priority(int level) {
    this.level = level;
  }
}
