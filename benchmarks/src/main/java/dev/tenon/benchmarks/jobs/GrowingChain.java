package dev.tenon.benchmarks.jobs;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import dev.tenon.jobs.JobRef;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;

/** Starts the head first, so that the chain runs while it is being built. */
@Work("A chain of 100,000 continuations, growing as it runs")
public class GrowingChain extends WithPools {
  int length = 100_000;

  @Benchmark
  public int tenon() {
    JobRef<Integer> end = JobRef.create(() -> 0).enqueue(pool);
    for (int i = 0; i < length; i++) {
      end = end.then(n -> n + 1);
    }
    return end.getResult().orThrow();
  }

  @Benchmark
  @Peer(value = "CompletableFuture, async stages", must = 1 / 1.5, aim = 1 / 3.0)
  public int completableFuture() {
    CompletableFuture<Integer> end = CompletableFuture.supplyAsync(() -> 0, forkJoinPool);
    for (int i = 0; i < length; i++) {
      end = end.thenApplyAsync(n -> n + 1, forkJoinPool);
    }
    return end.join();
  }
}
