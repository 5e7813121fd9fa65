package dev.tenon.benchmarks.jobs;

import dev.tenon.jobs.JobQueue;
import java.util.concurrent.ForkJoinPool;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A pool for each side, with a worker per processor. The benchmark's thread only waits. */
@State(Scope.Thread)
public abstract class WithPools {
  static final int THREADS = Runtime.getRuntime().availableProcessors();

  final JobQueue pool = JobQueue.builder("benchmark").pool(THREADS);
  final ForkJoinPool forkJoinPool = new ForkJoinPool(THREADS);

  @TearDown
  public void close() {
    pool.close();
    forkJoinPool.shutdown();
  }
}
