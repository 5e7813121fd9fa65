package dev.tenon.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelTest {
  @OnPools
  void everySplitterVisitsEveryIndexOnce(JobQueue pool) {
    for (Splitter splitter : List.of(Splitter.balanced(), Splitter.even(), Splitter.chunksOf(7))) {
      for (int count : new int[] {0, 1, 255, 257, 100_003}) {
        for (int from : new int[] {Integer.MIN_VALUE, -3, Integer.MAX_VALUE - count}) {
          int[] visits = new int[count];
          ParallelRange range = Parallel.range(from, from + count).on(pool).splitBy(splitter);
          range.forEach(i -> visits[i - from]++).orThrow();
          range.forEach((a, b) -> IntStream.range(a, b).forEach(i -> visits[i - from]++)).orThrow();
          assertThat(Arrays.stream(visits).filter(n -> n != 2)).isEmpty();
        }
      }
    }
  }

  @Test
  void aRangeMayBeEmptyButNotHuge() {
    assertThat(Parallel.range(5, 1).reduce(9, i -> i, Integer::sum).orThrow()).isEqualTo(9);
    assertThatThrownBy(() -> Parallel.range(-2, Integer.MAX_VALUE).forEach(i -> {}).orThrow())
        .hasMessageContaining("split it");
  }

  @Test
  void arraysCollectionsAndActionsRunToTheEnd() {
    Set<String> seen = ConcurrentHashMap.newKeySet();
    Parallel.forEach(new String[] {"a", "b"}, seen::add).orThrow();
    Parallel.forEach(Set.of("c", "d"), seen::add).orThrow();
    Result<Void> result =
        Parallel.invoke(
            () -> Integer.parseInt("x"), () -> seen.add("e"), () -> Integer.parseInt("y"));
    assertThat(result.error().nested()).hasSize(2);
    assertThat(seen).containsOnly("a", "b", "c", "d", "e");
  }

  @Test
  void anInvokedBodyFailsByReturningAFailureOrByThrowing() {
    IllegalStateError full = new IllegalStateError("the disk is full");
    assertThat(Parallel.invoke(() -> Result.ok(), () -> Result.fail(full)).error().nested())
        .containsExactly(full);
    assertThat(Parallel.invoke(() -> {}, () -> Result.fail(full).orThrow()).error().nested())
        .containsExactly(full);
  }

  @OnPools
  void eachWorkerHasAContextOfItsOwn(JobQueue pool) {
    List<long[]> sums =
        Parallel.range(0, 100_000)
            .on(pool)
            .forEach(() -> new long[1], (sum, i) -> sum[0] += i)
            .orThrow();
    assertThat(sums).hasSizeBetween(1, pool.workerCount());
    assertThat(sums.stream().mapToLong(sum -> sum[0]).sum()).isEqualTo(4_999_950_000L);
  }

  @OnPools
  void aSearchBreaksAtTheLowestHit(JobQueue pool) {
    ParallelRange endless = Parallel.range(0, Integer.MAX_VALUE).on(pool);
    assertThat(endless.findFirst(i -> i % 1000 == 777).orThrow()).hasValue(777);
    assertThat(Parallel.range(0, 99).on(pool).findFirst(i -> false).orThrow()).isEmpty();
  }

  @OnPools
  void aReductionKeepsItsOrderAndItsBrackets(JobQueue pool) {
    ParallelRange range = Parallel.range(0, 3000);
    assertThat(range.on(pool).reduce("", i -> i + ",", String::concat).orThrow())
        .isEqualTo(IntStream.range(0, 3000).mapToObj(i -> i + ",").reduce("", String::concat));
    ParallelRange.IndexFunction<Double> wild = i -> Math.pow(-1.03, i % 1000);
    assertThat(range.on(pool).reduce(0.0, wild, Double::sum))
        .isEqualTo(range.on(JobQueue.inline()).reduce(0.0, wild, Double::sum));
  }

  @OnPools
  void workgroupsHaveIndicesAndScratchMemory(JobQueue pool) {
    Map<Integer, List<Integer>> groups = new ConcurrentHashMap<>();
    Parallel.range(10, 17)
        .on(pool)
        .dispatch(
            3,
            () -> new ArrayList<Integer>(),
            item -> {
              item.scratch().add(item.globalIndex());
              if (item.localIndex() == item.localCount() - 1) {
                groups.put(item.groupIndex(), item.scratch());
              }
            })
        .orThrow();
    assertThat(groups)
        .isEqualTo(Map.of(0, List.of(10, 11, 12), 1, List.of(13, 14, 15), 2, List.of(16)));
  }

  @Test
  void aLoopShowsItsProgress() {
    Callable<List<Double>> loop =
        () -> {
          Progress own = Jobs.progress();
          List<Double> seen = new ArrayList<>();
          Parallel.range(0, 4)
              .on(JobQueue.inline())
              .forEach(i -> seen.add(own.fraction().orElseThrow()))
              .orThrow();
          return seen;
        };
    assertThat(JobRef.create(loop).enqueueAndWait().orThrow())
        .containsExactly(0.0, 0.25, 0.5, 0.75);
  }

  @OnPools
  void loopsNest(JobQueue pool) {
    Result<Integer> cells =
        Parallel.range(0, 50)
            .on(pool)
            .reduce(
                0,
                row -> Parallel.range(0, 50).reduce(0, i -> 1, Integer::sum).orThrow(),
                Integer::sum);
    assertThat(cells.orThrow()).isEqualTo(2500);
  }

  @OnPools
  void aFailureOrACancellationStopsALoop(JobQueue pool) throws Exception {
    ParallelRange endless = Parallel.range(0, Integer.MAX_VALUE).on(pool);
    Result<Void> failed = endless.forEach(i -> LockSupport.parkNanos(1 / i));
    assertThat(failed.error().message()).contains("/ by zero");
    CountDownLatch started = new CountDownLatch(1);
    JobRef<Void> job =
        JobRef.create(
                () ->
                    endless.forEach(
                        i -> {
                          started.countDown();
                          LockSupport.parkNanos(1);
                        }))
            .enqueue(pool);
    started.await();
    job.cancelAndWait().orThrow();
    assertThat(job.state()).isEqualTo(JobState.CANCELLED);
  }
}
