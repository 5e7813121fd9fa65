package dev.tenon.jobs;

import static dev.tenon.jobs.Fixtures.awaitParked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Result;
import dev.tenon.kernel.TimeoutError;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Conditions, lazy values and serializers. */
class CoordinationTest {
  @Test
  void aConditionIsSetWhenAllItsDependenciesAre() {
    ConditionVariable condition = ConditionVariable.create();
    condition.clear(2);
    condition.addDependency();
    condition.set();
    condition.set();
    assertThat(condition.await(Fixtures.BRIEF).error()).isInstanceOf(TimeoutError.class);
    condition.set();
    condition.await().orThrow();
    assertThat(condition.isSet()).isTrue();
    condition.clear();
    assertThat(condition.isSet()).isFalse();
  }

  @Test
  void aClearRightAfterTheSetLosesNoWaiter() throws Exception {
    ConditionVariable condition = ConditionVariable.create();
    FutureTask<Result<Void>> waiter = new FutureTask<>(condition::await);
    Thread thread = new Thread(waiter);
    thread.start();
    awaitParked(thread);
    condition.set();
    condition.clear();
    assertThat(waiter.get().isOk()).isTrue();
  }

  @OnPools
  void autoClearConditionsPassATurnBackAndForth(JobQueue pool) {
    ConditionVariable ping = ConditionVariable.createAutoClear();
    ConditionVariable pong = ConditionVariable.createAutoClear();
    StringBuilder log = new StringBuilder();
    JobGroupRef players = JobGroupRef.create();
    for (ConditionVariable own : List.of(ping, pong)) {
      players.add(
          JobRef.create(
              () -> {
                for (int i = 0; i < 200; i++) {
                  own.await().orThrow();
                  log.append(own == ping ? 'i' : 'o');
                  (own == ping ? pong : ping).set();
                }
              }));
    }
    ping.set();
    players.enqueueAndWait(pool).orThrow();
    assertThat(log).hasToString("io".repeat(200));
  }

  @OnPools
  void aLazyValueIsComputedOnceForAllWhoAsk(JobQueue pool) {
    AtomicInteger runs = new AtomicInteger();
    Callable<Integer> sum =
        () ->
            runs.incrementAndGet()
                * Parallel.range(0, 1000).reduce(0, i -> i, Integer::sum).orThrow();
    for (Lazy<Integer> lazy : List.of(Lazy.of(sum), Lazy.withHelp(sum))) {
      runs.set(0);
      assertThat(lazy.isInitialized()).isFalse();
      Parallel.range(0, 100)
          .on(pool)
          .forEach(i -> assertThat(lazy.get().orThrow()).isEqualTo(499_500))
          .orThrow();
      assertThat(runs).hasValue(1);
    }
  }

  @Test
  void aWaiterHelpsToComputeALazyValue() throws Exception {
    try (JobQueue pool = JobQueue.builder("pool").pool(2)) {
      CountDownLatch computing = new CountDownLatch(1);
      CountDownLatch asking = new CountDownLatch(1);
      Set<Thread> threads = ConcurrentHashMap.newKeySet();
      JobQueue serial = JobQueue.builder("asker").serial();
      Lazy<Boolean> lazy =
          Lazy.withHelp(
              () -> {
                computing.countDown();
                asking.await();
                // The only thread of that queue is the one that waits for this value.
                return JobRef.create(() -> threads.add(Thread.currentThread()))
                    .enqueueAndWait(serial)
                    .orThrow();
              });
      JobRef.create(lazy::get).enqueue(pool);
      computing.await();
      JobRef<Thread> asker =
          JobRef.create(
              () -> {
                asking.countDown();
                return lazy.get().map(value -> Thread.currentThread());
              });
      Thread helper = asker.enqueueAndWait(serial).orThrow();
      assertThat(threads).containsExactly(helper);
      serial.close();
    }
  }

  @Test
  void aLazyValueTriesAgainAfterAFailureAndRefusesToNeedItself() {
    Iterator<String> input = List.of("x", "1").iterator();
    Lazy<Integer> lazy = Lazy.of(() -> Integer.parseInt(input.next()));
    assertThat(lazy.get().isOk()).isFalse();
    assertThat(lazy.get().orThrow()).isEqualTo(1);
    AtomicReference<Lazy<Integer>> self = new AtomicReference<>();
    self.set(Lazy.of(() -> self.get().get().orThrow()));
    assertThat(self.get().get().error().message()).contains("could never end");
  }

  @OnPools
  void aSerializerRunsOneBodyAtATimeInOrderPastFailuresAndCancellations(JobQueue pool) {
    Serializer serializer = Serializer.create();
    List<Integer> order = new ArrayList<>();
    JobRef.create(
            () -> {
              CountDownLatch release = new CountDownLatch(1);
              serializer.enqueue(() -> release.await());
              JobRef<Integer> failing = serializer.enqueue(() -> Integer.parseInt("x"));
              for (int i = 0; i < 1000; i++) {
                int n = i;
                serializer.enqueue(() -> order.add(-1)).cancel();
                serializer.enqueue(() -> order.add(n));
              }
              release.countDown();
              assertThat(serializer.enqueue(order::size).getResult().orThrow()).isEqualTo(1000);
              assertThat(failing.getResult().isOk()).isFalse();
            })
        .enqueueAndWait(pool)
        .orThrow();
    assertThat(order).isSorted();
    int[] count = {0};
    Parallel.range(0, 2000)
        .on(pool)
        .forEach(i -> serializer.enqueue(() -> count[0]++).getResult().orThrow())
        .orThrow();
    assertThat(count).containsExactly(2000);
  }

  @Test
  void aBodyThatWaitsForItsOwnSerializerIsRefused() {
    Serializer serializer = Serializer.create();
    Job<?> job = serializer.enqueue(() -> serializer.enqueue(() -> 1).getResult());
    assertThat(job.getResult().error().message()).contains("could never end");
  }
}
