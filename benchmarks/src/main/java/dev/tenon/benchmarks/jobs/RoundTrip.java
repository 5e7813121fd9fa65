package dev.tenon.benchmarks.jobs;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.benchmarks.Experiment;
import dev.tenon.benchmarks.Figure;
import dev.tenon.benchmarks.Row;
import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.JobRef;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Enqueues one job from outside and waits for it, and times each trip. On a pool of its own, the
 * job crosses to a worker and back. On the default pools, either side's caller may run it itself.
 */
public final class RoundTrip implements Experiment {
  private static final int TRIPS = 10_000;
  private static final long WARM_UP_NANOS = 1_000_000_000;

  @Override
  public List<Row> run(boolean quick) {
    int rounds = quick ? 4 : 15;
    List<Row> rows = new ArrayList<>();
    ForkJoinPool forkJoinPool = new ForkJoinPool(WithPools.THREADS);
    try (JobQueue pool = JobQueue.builder("benchmark").pool(WithPools.THREADS)) {
      rows.addAll(compare("a pool", pool, forkJoinPool, rounds));
      rows.addAll(
          compare("the default pool", JobQueue.shared(), ForkJoinPool.commonPool(), rounds));
    } finally {
      forkJoinPool.shutdown();
    }
    return rows;
  }

  private static List<Row> compare(String where, JobQueue queue, ForkJoinPool peer, int rounds) {
    List<long[]> ours = new ArrayList<>();
    List<long[]> theirs = new ArrayList<>();
    IntFunction<Integer> own = i -> JobRef.create(() -> i + 1).enqueueAndWait(queue).orThrow();
    IntFunction<Integer> other = i -> peer.invoke(ForkJoinTask.adapt(() -> i + 1));
    for (IntFunction<Integer> side : List.of(own, other)) {
      for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
        time(side);
      }
    }
    for (int round = 0; round < rounds; round++) {
      ours.add(time(own));
      theirs.add(time(other));
    }
    return IntStream.of(50, 99)
        .mapToObj(
            percent ->
                new Row(
                    "Enqueue one job on " + where + " and wait, p" + percent,
                    "ForkJoinPool",
                    percentile(ours, percent),
                    percentile(theirs, percent),
                    1,
                    1 / 3.0))
        .toList();
  }

  @CanIgnoreReturnValue
  private static long[] time(IntFunction<Integer> trip) {
    long[] nanos = new long[TRIPS];
    for (int i = 0; i < TRIPS; i++) {
      long start = System.nanoTime();
      int value = trip.apply(i);
      nanos[i] = System.nanoTime() - start;
      if (value != i + 1) {
        throw new IllegalStateException("trip " + i + " returned " + value);
      }
    }
    Arrays.sort(nanos);
    return nanos;
  }

  private static Figure percentile(List<long[]> rounds, int percent) {
    return Figure.of(
        rounds.stream().map(sorted -> (double) sorted[TRIPS * percent / 100]).toList(), "ns");
  }
}
