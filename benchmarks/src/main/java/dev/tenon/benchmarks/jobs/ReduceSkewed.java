package dev.tenon.benchmarks.jobs;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import dev.tenon.jobs.Parallel;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;

/** Sums the values of all indices. */
@Work("Parallel reduce, skewed work")
public class ReduceSkewed extends WithPools {
  @Benchmark
  public long tenon() {
    return Parallel.range(0, Loops.SIZE)
        .on(pool)
        .reduce(0L, ReduceSkewed::sum, Long::sum)
        .orThrow();
  }

  @Benchmark
  @Peer(value = "parallel stream", must = 1, aim = 1 / 1.5)
  public long stream() {
    return forkJoinPool
        .submit(() -> IntStream.range(0, Loops.SIZE).parallel().mapToLong(Loops::skewed).sum())
        .join();
  }

  @Benchmark
  @Peer(value = "serial loop", must = 1 / 1.8)
  public long serial() {
    return sum(0, Loops.SIZE);
  }

  private static long sum(int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += Loops.skewed(i);
    }
    return sum;
  }
}
