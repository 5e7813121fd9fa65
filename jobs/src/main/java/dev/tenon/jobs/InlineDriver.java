package dev.tenon.jobs;

/** Stands for the thread that enqueues. {@link Enqueuing} runs the job, so none is ever pending. */
final class InlineDriver extends Driver {
  @Override
  void signal() {}

  @Override
  boolean letsHelp(Job<?> job, Context context) {
    return false;
  }

  @Override
  boolean isExhausted() {
    return false;
  }

  @Override
  void wakeStalled() {}

  @Override
  int workerCount() {
    return 1;
  }

  @Override
  boolean isOrdered() {
    return false;
  }

  @Override
  boolean shouldYield(Job<?> runner, Context context) {
    return false;
  }
}
