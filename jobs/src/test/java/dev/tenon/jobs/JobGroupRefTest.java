package dev.tenon.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JobGroupRefTest {
  @OnPools
  void everyMemberOfEveryKindRunsOnce(JobQueue pool) {
    AtomicIntegerArray runs = new AtomicIntegerArray(50_000);
    JobGroupRef group = JobGroupRef.create();
    for (int i = 0; i < runs.length(); i++) {
      int index = i;
      if (i % 5000 == 1) {
        group.add(JobRef.create(() -> runs.incrementAndGet(index)));
      } else if (i % 7000 == 2) {
        group.add(JobGroupRef.create().add(() -> runs.incrementAndGet(index)));
      } else if (i % 3 == 0) {
        group.add(() -> runs.set(index, runs.get(index) + 1));
      } else {
        group.add(() -> runs.incrementAndGet(index));
      }
    }
    group.enqueueAndWait(pool).orThrow();
    assertThat(IntStream.range(0, runs.length()).map(runs::get).distinct()).containsExactly(1);
    assertThat(JobGroupRef.create().enqueueAndWait(pool).isOk()).isTrue();
  }

  @OnPools
  void slowBodiesSpreadOverAllWorkers(JobQueue pool) {
    CyclicBarrier all = new CyclicBarrier(pool.workerCount());
    JobGroupRef group = JobGroupRef.create();
    for (int i = 0; i < pool.workerCount(); i++) {
      group.add(() -> all.await());
    }
    assertThat(group.enqueueAndWait(pool).isOk()).isTrue();
  }

  @OnPools
  void failuresComeBackInTheOrderOfAdding(JobQueue pool) {
    AtomicInteger others = new AtomicInteger();
    JobRef<Object> second = JobRef.create(() -> Result.fail(new IllegalStateError("b")));
    Result<Void> result =
        JobGroupRef.create()
            .add(() -> Result.fail(new IllegalStateError("a")))
            .add(second)
            .add(JobRef.create(others::incrementAndGet).after(second))
            .add(others::incrementAndGet)
            .add(
                () -> {
                  throw new IOException("c");
                })
            .enqueueAndWait(pool);
    assertThat((AggregatedError) result.error())
        .extracting(BaseError::message)
        .containsExactly("a", "b", "c");
    assertThat(others).hasValue(1);
  }

  @Test
  void manyThreadsAddBeforeTheEnqueueAndNoneAfter() {
    AtomicInteger runs = new AtomicInteger();
    JobGroupRef group = JobGroupRef.create().named("tiles");
    IntStream.range(0, 20_000).parallel().forEach(i -> group.add(runs::incrementAndGet));
    group.enqueue();
    assertThatThrownBy(() -> group.add(runs::incrementAndGet))
        .hasMessage("tiles is already enqueued: from then on only its members may add to it");
    group.getResult().orThrow();
    assertThat(runs).hasValue(20_000);
  }

  @Test
  void aBodyThatIsAddedWhileAnotherThreadEnqueuesRunsOrIsRefused() throws Exception {
    for (int round = 0; round < 200; round++) {
      JobGroupRef group = JobGroupRef.create();
      AtomicInteger runs = new AtomicInteger();
      CountDownLatch many = new CountDownLatch(1);
      JobRef<Integer> adder =
          JobRef.create(() -> addUntilRefused(group, runs, many)).enqueue(JobQueue.io());
      many.await();
      if (round % 2 == 0) {
        group.add(() -> 0);
      }
      group.enqueueAndWait().orThrow();
      assertThat(runs).hasValue(adder.getResult().orThrow());
    }
  }

  private static int addUntilRefused(JobGroupRef group, AtomicInteger runs, CountDownLatch many) {
    for (int added = 0; added < 20_000; added++) {
      try {
        group.add(runs::incrementAndGet);
      } catch (IllegalStateException refused) {
        return added;
      }
      if (added == 2000) {
        many.countDown();
      }
    }
    return 20_000;
  }

  @OnPools
  void theGroupWaitsForWhatItsMembersAdd(JobQueue pool) {
    AtomicInteger runs = new AtomicInteger();
    JobGroupRef group = JobGroupRef.create();
    group.add(() -> grow(group, 10, runs));
    group.enqueueAndWait(pool).orThrow();
    assertThat(runs).hasValue(2047);
  }

  private static void grow(JobGroupRef group, int depth, AtomicInteger runs) {
    runs.incrementAndGet();
    if (depth > 0) {
      group.add(() -> grow(group, depth - 1, runs));
      group.add(JobGroupRef.create().add(() -> grow(group, depth - 1, runs)));
    }
  }

  @Test
  void cancellingBeforeTheStartFinishesEveryMember() {
    JobRef<Integer> deep = JobRef.create(() -> 1);
    JobGroupRef inner = JobGroupRef.create().add(deep).add(() -> 2);
    JobGroupRef group = JobGroupRef.create().add(inner).add(() -> 3);
    group.cancel();
    JobRef<Integer> late = JobRef.create(() -> 4);
    group.add(late).enqueue();
    assertThat(List.<Job<?>>of(group, inner, deep, late))
        .extracting(Job::state)
        .containsOnly(JobState.CANCELLED);
  }

  @Test
  void aCancelledMemberMakesTheGroupIncompleteUnlessThatIsFine() {
    JobRef<Integer> strict = JobRef.create(() -> 1);
    JobRef<Integer> lax = JobRef.create(() -> 1).with(JobOption.CANCEL_IS_OK);
    JobGroupRef first = JobGroupRef.create().add(strict);
    JobGroupRef second = JobGroupRef.create().add(lax);
    strict.cancel();
    lax.cancel();
    assertThat(first.enqueueAndWait().error()).isInstanceOf(CancelledError.class);
    assertThat(second.enqueueAndWait().isOk()).isTrue();
  }

  @Test
  void aGroupKeepsItsPlaceAndOrderInASerialQueue() {
    List<Integer> order = new ArrayList<>();
    try (JobQueue serial = JobQueue.builder("serial").serial()) {
      serial.pause();
      JobGroupRef.create()
          .add(() -> order.add(1))
          .add(JobRef.create(() -> order.add(2)))
          .add(JobGroupRef.create().add(() -> order.add(3)))
          .add(() -> order.add(4))
          .enqueue(serial);
      JobRef.create(() -> order.add(5)).enqueue(serial);
    }
    assertThat(order).containsExactly(1, 2, 3, 4, 5);
  }

  @Test
  void anUrgentJobOvertakesTheRestOfAGroup() {
    List<String> order = new ArrayList<>();
    try (JobQueue pool = JobQueue.builder("one").pool(1)) {
      JobGroupRef.create()
          .add(() -> JobRef.create(() -> order.add("urgent")).priority(Priority.HIGH).enqueue())
          .add(() -> order.add("rest"))
          .enqueue(pool);
    }
    assertThat(order).containsExactly("urgent", "rest");
  }
}
