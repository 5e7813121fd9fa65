package dev.tenon.jobs;

import org.jetbrains.lincheck.Lincheck;

/** Lets Lincheck run a small scenario under many schedules. A deadlock fails it too. */
final class Interleavings {
  /** The stress profile multiplies the number of schedules. */
  static final int EFFORT = Integer.getInteger("tenon.effort", 1);

  private Interleavings() {}

  static void explore(Runnable scenario) {
    scenario.run(); // Initializes the classes, which is not what is being explored.
    Lincheck.runConcurrentTest(120 * EFFORT, scenario);
  }

  /** Runs each task on a thread of its own, and waits for all. */
  static void race(Runnable... tasks) {
    Thread[] threads = new Thread[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      threads[i] = new Thread(tasks[i]);
      threads[i].start();
    }
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** AssertJ would be explored too, and is far larger than the scenarios. */
  static void check(boolean holds, String rule) {
    if (!holds) {
      throw new AssertionError(rule);
    }
  }
}
