package dev.tenon.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Action;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Steps that many tests share. None of them ends by the clock: the test's time-out does. */
final class Fixtures {
  static final Duration LONG = Duration.ofMinutes(1);
  static final Duration BRIEF = Duration.ofMillis(1);

  private Fixtures() {}

  /** Keeps every worker of {@code queue} busy until the returned latch is opened. */
  static CountDownLatch occupy(JobQueue queue) throws InterruptedException {
    CountDownLatch started = new CountDownLatch(queue.workerCount());
    CountDownLatch release = new CountDownLatch(1);
    for (int i = 0; i < queue.workerCount(); i++) {
      JobRef.create(
              () -> {
                started.countDown();
                release.await();
              })
          .enqueue(queue);
    }
    started.await();
    return release;
  }

  /** Returns a body that opens {@code started} and then lasts until it is cancelled. */
  static Action untilCancelled(CountDownLatch started) {
    return () -> {
      started.countDown();
      Jobs.sleep(Duration.ofDays(1)).orThrow();
    };
  }

  static void collectUntil(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      System.gc();
      LockSupport.parkNanos(1_000_000);
    }
  }

  static void awaitParked(Thread thread) {
    while (thread.getState() != Thread.State.WAITING
        && thread.getState() != Thread.State.TIMED_WAITING) {
      LockSupport.parkNanos(100_000);
    }
  }

  static long fib(int n) {
    if (n < 2) {
      return n;
    }
    JobRef<Long> a = JobRef.create(() -> fib(n - 1)).enqueue();
    JobRef<Long> b = JobRef.create(() -> fib(n - 2)).enqueue();
    return a.getResult().orThrow() + b.getResult().orThrow();
  }

  /** Runs a class's main method in a JVM of its own, and returns what it printed. */
  static String runJvm(Class<?> main, String... options) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Path log = Files.createTempFile("tenon", ".log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      int status = process.waitFor();
      assertThat(status).as(Files.readString(log)).isZero();
      return Files.readString(log);
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }
}
