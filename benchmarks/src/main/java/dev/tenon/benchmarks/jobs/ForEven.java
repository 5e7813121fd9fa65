package dev.tenon.benchmarks.jobs;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import dev.tenon.jobs.Parallel;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;

/** Fills an array. The stream runs inside its pool, so that it has the same threads. */
@Work("Parallel for, even work")
public class ForEven extends WithPools {
  long[] out = new long[Loops.SIZE];

  @Benchmark
  public long[] tenon() {
    Parallel.range(0, out.length).on(pool).forEach(i -> out[i] = Loops.even(i)).orThrow();
    return out;
  }

  @Benchmark
  @Peer(value = "parallel stream", must = 1)
  public long[] stream() {
    forkJoinPool
        .submit(
            () -> IntStream.range(0, out.length).parallel().forEach(i -> out[i] = Loops.even(i)))
        .join();
    return out;
  }

  @Benchmark
  @Peer(value = "serial loop", must = 1 / 1.8)
  public long[] serial() {
    for (int i = 0; i < out.length; i++) {
      out[i] = Loops.even(i);
    }
    return out;
  }
}
