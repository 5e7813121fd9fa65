package dev.tenon.jobs;

import static dev.tenon.jobs.Fixtures.awaitParked;
import static dev.tenon.jobs.Fixtures.occupy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Action;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WaitingTest {
  @OnPools
  void jobsWaitForTheirChildren(JobQueue pool) {
    assertThat(JobRef.create(() -> Fixtures.fib(20)).enqueueAndWait(pool).orThrow())
        .isEqualTo(6765);
    assertThat(Fixtures.fib(15)).isEqualTo(610);
  }

  @OnPools
  void childrenThatAreJoinedNewestFirstEndInEveryWay(JobQueue pool) {
    BaseError error = new IllegalStateError("no");
    CompletableFuture<Job<?>> orphan = new CompletableFuture<>();
    Action parent =
        () -> {
          Job<?> self = Jobs.current().orElseThrow();
          JobRef<Integer> value = JobRef.create(() -> Result.ok(1)).enqueue();
          JobRef<Integer> next = value.then(JobQueue.inline(), n -> n + 1);
          assertThat(next.getResult().orThrow()).isEqualTo(2);
          assertThat(JobRef.create(() -> Result.fail(error)).enqueue().getResult().error())
              .isSameAs(error);
          assertThat(JobRef.create(() -> Integer.parseInt("x")).enqueue().getResult().error())
              .isInstanceOf(IllegalArgumentError.class);
          assertThat(
                  JobRef.create(() -> self.await(WaitMode.ANY_JOB))
                      .enqueue()
                      .getResult()
                      .error()
                      .message())
              .contains("could never end");
          Action leaver = () -> orphan.complete(JobRef.create(() -> 3).enqueue());
          JobRef.create(leaver).enqueue().getResult().orThrow();
          Callable<Boolean> traitor = () -> self.cancel() && Jobs.isCancelled();
          assertThat(JobRef.create(traitor).enqueue().getResult().error())
              .isInstanceOf(CancelledError.class);
        };
    assertThat(JobRef.create(parent).enqueueAndWait(pool).error())
        .isInstanceOf(CancelledError.class);
    assertThat(orphan.join().getResult()).isEqualTo(Result.ok(3));
  }

  @OnPools
  void waitsNestDeeperThanOneStackHolds(JobQueue pool) {
    assertThat(JobRef.create(() -> nest(10_000)).enqueueAndWait(pool).orThrow()).isEqualTo(10_000);
  }

  @Test
  void endlessRecursionFailsInsteadOfHanging() {
    try (JobQueue serial = JobQueue.builder("serial").serial();
        JobQueue pool = JobQueue.builder("pool").pool(2)) {
      for (JobQueue queue : List.of(serial, pool)) {
        assertThat(recurse(queue).error().message()).contains("nest too deeply");
      }
    }
  }

  private static Result<Void> recurse(JobQueue queue) {
    return JobRef.create(() -> recurse(queue)).enqueue(queue).getResult();
  }

  private static int nest(int depth) {
    return depth == 0 ? 0 : 1 + JobRef.create(() -> nest(depth - 1)).enqueueAndWait().orThrow();
  }

  @OnPools
  void aTimedWaitForAChildSucceeds(JobQueue pool) {
    JobRef<Integer> parent =
        JobRef.create(() -> JobRef.create(() -> 5).enqueue().getResult(Fixtures.LONG));
    assertThat(parent.enqueueAndWait(pool).orThrow()).isEqualTo(5);
  }

  @OnPools
  void aWaitForAStrangerNeedsItsMode(JobQueue pool) {
    CompletableFuture<Integer> future = new CompletableFuture<>();
    JobRef<Integer> stranger = JobRef.from(future).then(pool, n -> n);
    Result<Integer> refused =
        JobRef.create(() -> stranger.getResult()).named("curious").enqueueAndWait(pool);
    assertThat(refused.error().message())
        .isEqualTo(
            "curious may not wait for a job of WaitingTest, which it did not enqueue: continue with"
                + " then(), or wait with WaitMode.ANY_JOB");
    JobRef<Integer> allowed =
        JobRef.create(() -> stranger.getResult(WaitMode.ANY_JOB)).enqueue(pool);
    future.complete(3);
    assertThat(allowed.getResult().orThrow()).isEqualTo(3);
  }

  @OnPools
  void aWaitForOneselfIsAlwaysRefused(JobQueue pool) {
    JobRef<Void> vain = JobRef.create(() -> Jobs.current().orElseThrow().await(WaitMode.ANY_JOB));
    assertThat(vain.enqueueAndWait(pool).error().message()).contains("could never end");
    JobGroupRef outer = JobGroupRef.create();
    outer.add(JobGroupRef.create().add(() -> outer.await(WaitMode.ANY_JOB)));
    assertThat(outer.enqueueAndWait(pool).error().message()).contains("could never end");
    JobRef<Void> parent =
        JobRef.create(
            () -> {
              Job<?> self = Jobs.current().orElseThrow();
              return JobRef.create(() -> self.await(WaitMode.ANY_JOB)).enqueueAndWait();
            });
    assertThat(parent.enqueueAndWait(pool).error().message()).contains("could never end");
  }

  @OnPools
  void aWaitCanReturnOnCancel(JobQueue pool) throws Exception {
    JobRef<Object> never = JobRef.from(new CompletableFuture<>());
    CountDownLatch started = new CountDownLatch(1);
    JobRef<Object> waiter =
        JobRef.create(
                () -> {
                  started.countDown();
                  return never.getResult(WaitMode.ANY_JOB, WaitMode.RETURN_ON_CANCEL);
                })
            .enqueue(pool);
    started.await();
    waiter.cancel();
    assertThat(waiter.getResult().error().message()).startsWith("cancelled while waiting for");
    assertThat(never.isCancelled()).isFalse();
  }

  @Test
  void anInterruptEndsAWaitAndStays() {
    JobRef<Object> never = JobRef.from(new CompletableFuture<>());
    Thread self = Thread.currentThread();
    JobRef.create(
            () -> {
              awaitParked(self);
              self.interrupt();
            })
        .startThread();
    assertThat(never.getResult().error().message()).startsWith("interrupted while waiting for");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(never.isFinished()).isFalse();
  }

  @OnPools
  void anInterruptedEnqueueAndWaitLeavesNothingRunning(JobQueue pool) {
    Thread self = Thread.currentThread();
    JobRef<Void> job =
        JobRef.create(
            () -> {
              self.interrupt();
              return Jobs.sleep(Duration.ofDays(1));
            });
    assertThat(job.enqueueAndWait(pool).error()).isInstanceOf(CancelledError.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(job.isFinished()).isTrue();
  }

  @Test
  void aWaiterHelpsTheSharedPoolExceptWithWorkerOnlyJobs() throws Exception {
    CountDownLatch release = occupy(JobQueue.shared());
    JobRef<Thread> reserved =
        JobRef.create(Thread::currentThread).with(JobOption.WORKER_ONLY).enqueue();
    CountDownLatch helped = new CountDownLatch(1);
    FutureTask<Thread> waiter =
        new FutureTask<>(
            () -> {
              assertThat(Fixtures.fib(10)).isEqualTo(55);
              helped.countDown();
              return reserved.getResult().orThrow();
            });
    Thread thread = new Thread(waiter);
    thread.start();
    helped.await();
    awaitParked(thread);
    release.countDown();
    assertThat(waiter.get().getName()).startsWith("tenon-worker");
  }

  @Test
  void aSerialJobWaitsForWorkThatComesBackToItsQueue() {
    try (JobQueue serial = JobQueue.builder("serial").serial();
        JobQueue pool = JobQueue.builder("pool").pool(2)) {
      for (int i = 0; i < 200; i++) {
        Callable<Integer> back = () -> JobRef.create(() -> 1).enqueueAndWait(serial).orThrow();
        JobRef<Integer> job =
            JobRef.create(
                () -> JobRef.create(back).enqueue(pool).then(serial, n -> n + 1).getResult());
        assertThat(job.enqueueAndWait(serial).orThrow()).isEqualTo(2);
      }
    }
  }

  @Test
  void moreWaitersThanAPoolHasStandInsStillFinish() {
    try (JobQueue pool = JobQueue.builder("pool").pool(2)) {
      JobGroupRef parents = JobGroupRef.create();
      CompletableFuture<Integer> gate = new CompletableFuture<>();
      AtomicInteger waiting = new AtomicInteger();
      for (int i = 0; i < 400; i++) {
        parents.add(
            JobRef.create(
                () -> {
                  JobRef<Integer> child = JobRef.from(gate.copy()).then(pool, n -> n);
                  if (waiting.incrementAndGet() == 130) {
                    gate.complete(1);
                  }
                  return child.getResult(Fixtures.LONG);
                }));
      }
      assertThat(parents.enqueueAndWait(pool)).isEqualTo(Result.ok());
    }
  }

  @Test
  void anInterruptedJobRunsNoChildInItsWaits() {
    try (JobQueue pool = JobQueue.builder("one").pool(1)) {
      Action parent =
          () -> {
            JobRef<Integer> older = JobRef.create(() -> 1).enqueue();
            JobRef<Integer> newest = JobRef.create(() -> 2).enqueue();
            Thread.currentThread().interrupt();
            assertThat(
                    List.of(
                        newest.getResult(),
                        older.getResult(),
                        JobRef.create(() -> 3).enqueueAndWait()))
                .allMatch(result -> !result.isOk() && result.error() instanceof CancelledError);
          };
      assertThat(JobRef.create(parent).enqueueAndWait(pool)).isEqualTo(Result.ok());
    }
  }

  @Test
  void aStackOverflowInsideAJoinLeavesNoChildRunning() {
    // Makes sure that no class is first initialized at the end of a stack.
    assertThat(JobRef.create(() -> descend(Integer.MAX_VALUE)).enqueueAndWait().isOk()).isFalse();
    List<Job<?>> children = new ArrayList<>();
    try (JobQueue pool =
        JobQueue.builder("shallow")
            .threadFactory(task -> new Thread(null, task, "shallow", 256 << 10))
            .pool(1)) {
      for (int i = 0; i < 20; i++) {
        int padding = i;
        assertThat(
                JobRef.create(() -> joinOnTheWayDown(padding, children))
                    .enqueueAndWait(pool)
                    .isOk())
            .isFalse();
      }
    }
    assertThat(children).extracting(Job::state).doesNotContain(JobState.RUNNING);
  }

  private static int joinOnTheWayDown(int padding, List<Job<?>> children) {
    if (padding > 0) {
      return 1 + joinOnTheWayDown(padding - 1, children);
    }
    JobRef<Integer> child = JobRef.create(() -> descend(20));
    children.add(child);
    return child.enqueue().getResult().orThrow() + joinOnTheWayDown(0, children);
  }

  @Test
  void errorsStillWorkAfterTheFirstOneWasAnOverflowInNestedJoins() throws Exception {
    assertThat(Fixtures.runJvm(FirstOverflow.class, "-Xint")).contains("For input string");
  }

  static final class FirstOverflow {
    public static void main(String[] arguments) {
      JobQueue pool =
          JobQueue.builder("shallow")
              .threadFactory(task -> new Thread(null, task, "shallow", 256 << 10))
              .pool(1);
      System.out.println(JobRef.create(() -> nestBelow(20)).enqueueAndWait(pool));
      System.out.println(JobRef.create(() -> Integer.parseInt("x")).enqueueAndWait(pool));
    }

    private static int nestBelow(int frames) {
      return frames > 0
          ? nestBelow(frames - 1)
          : JobRef.create(() -> nestBelow(20)).enqueue().getResult().orThrow();
    }
  }

  private static int descend(int depth) {
    return depth == 0 ? 0 : 1 + descend(depth - 1);
  }
}
