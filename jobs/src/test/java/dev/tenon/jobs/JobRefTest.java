package dev.tenon.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Action;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JobRefTest {
  private static long fib(int n) {
    if (n < 2) {
      return n;
    }
    JobRef<Long> a = JobRef.create(() -> fib(n - 1)).enqueue();
    JobRef<Long> b = JobRef.create(() -> fib(n - 2)).enqueue();
    return a.getResult().orThrow() + b.getResult().orThrow();
  }

  @Test
  void jobsWaitForTheirChildren() {
    assertThat(fib(22)).isEqualTo(17711);
    try (JobQueue pool = JobQueue.pool("test", 3)) {
      assertThat(JobRef.create(() -> fib(22)).enqueueAndWait(pool).orThrow()).isEqualTo(17711);
    }
  }

  @Test
  void aReturnedResultIsTheJobsResult() {
    BaseError error = new IllegalStateError("no");
    JobRef<Integer> good = JobRef.create(() -> Result.ok(1)).enqueue();
    assertThat(good.then(n -> n + 1).getResult().orThrow()).isEqualTo(2);
    assertThat(JobRef.create(() -> Result.fail(error)).enqueueAndWait().error()).isSameAs(error);
    assertThat(good.then(n -> Result.fail(error)).getResult().error()).isSameAs(error);
    assertThat(good.then(n -> {}).getResult().isOk()).isTrue();
    assertThat(JobGroupRef.create().add(() -> Result.fail(error)).enqueueAndWait().error().nested())
        .containsExactly(error);
  }

  @Test
  void aGroupRunsEveryBodyOnce() {
    AtomicIntegerArray runs = new AtomicIntegerArray(50_000);
    JobGroupRef group = JobGroupRef.create();
    IntStream.range(0, runs.length()).forEach(i -> group.add(() -> runs.incrementAndGet(i)));
    group.enqueueAndWait().orThrow();
    assertThat(IntStream.range(0, runs.length()).map(runs::get)).containsOnly(1);
  }

  @Test
  void endingALifetimeCancelsItsJobs() throws Exception {
    Lifetime plugin = Lifetime.create("plugin");
    CountDownLatch started = new CountDownLatch(1);
    Action spin =
        () -> {
          started.countDown();
          while (!Jobs.isCancelled()) {
            Thread.onSpinWait();
          }
        };
    JobRef<Void> job =
        plugin
            .call(
                () ->
                    JobRef.create(() -> JobGroupRef.create().add(spin).enqueueAndWait()).enqueue())
            .orThrow();
    started.await();
    assertThat(Jobs.unfinished(plugin)).hasSize(2).contains(job);
    plugin.close();
    Jobs.cancelAndWait(plugin, Duration.ofMinutes(1)).orThrow();
    assertThat(job.state()).isEqualTo(JobState.CANCELLED);
  }
}
