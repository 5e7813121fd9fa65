package dev.tenon.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.TimeoutError;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class NamedJobTest {
  @Test
  void aLaunchGetsItsArgumentsAndItsName() {
    NamedJob<String, Integer> length = NamedJob.builder("length").build(String::length);
    JobRef<Integer> job = length.launch("four").orThrow();
    assertThat(job.name()).isEqualTo("length");
    assertThat(job.getResult().orThrow()).isEqualTo(4);
  }

  @Test
  void aSingleInstanceWaitsForItsNotification() {
    NamedJob<String, String> greet =
        NamedJob.builder("greet")
            .singleInstance()
            .build(word -> word + Jobs.receive(String.class).orThrow());
    assertThat(greet.send("x").error().message())
        .isEqualTo("greet is not running: launch it first");
    JobRef<String> first = greet.launch("hello ").orThrow();
    assertThat(greet.launch("again").error().message()).startsWith("greet is already running");
    assertThat(Jobs.unfinished(Lifetime.root())).contains(first);
    greet.send("world").orThrow();
    assertThat(first.getResult().orThrow()).isEqualTo("hello world");
    assertThat(first.send("late").isOk()).isFalse();
    JobRef<String> second = greet.launch("again").orThrow();
    second.send(5).orThrow();
    assertThat(second.getResult().error().message())
        .isEqualTo(
            "greet expected a notification of java.lang.String, but was sent a java.lang.Integer");
  }

  @Test
  void aLoopRunsUntilItIsCancelledOrFails() throws Exception {
    NamedJob<Callable<?>, Object> loop =
        NamedJob.builder("loop").repeatAfter(Duration.ZERO).build(Callable::call);
    Semaphore rounds = new Semaphore(0);
    JobRef<Object> job = loop.launch(Executors.callable(() -> rounds.release())).orThrow();
    rounds.acquire(3);
    job.cancelAndWait().orThrow();
    assertThat(job.state()).isEqualTo(JobState.CANCELLED);
    BaseError error = new IllegalStateError("no");
    assertThat(loop.launch(() -> Result.fail(error)).orThrow().getResult().error()).isSameAs(error);
    assertThat(loop.running()).isEmpty();
  }

  @OnPools
  void notificationsKeepTheirOrderAndAWaitForOneEnds(JobQueue pool) {
    JobRef<List<Integer>> job =
        JobRef.create(
            () ->
                List.of(
                    Jobs.receive(Integer.class).orThrow(), Jobs.receive(Integer.class).orThrow()));
    job.send(1).orThrow();
    job.enqueue(pool).send(2).orThrow();
    assertThat(job.getResult().orThrow()).containsExactly(1, 2);
    assertThat(
            JobRef.create(() -> Jobs.receive(String.class, Fixtures.BRIEF))
                .enqueueAndWait(pool)
                .error())
        .isInstanceOf(TimeoutError.class);
    JobRef<String> deaf = JobRef.create(() -> Jobs.receive(String.class)).enqueue(pool);
    assertThat(deaf.cancelAndWait().isOk()).isTrue();
  }
}
