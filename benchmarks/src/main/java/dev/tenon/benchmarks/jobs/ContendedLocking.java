package dev.tenon.benchmarks.jobs;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Four threads do the work of {@link Locking} on one lock. */
@Work("Synchronized, four threads contending")
@State(Scope.Thread)
@OperationsPerInvocation(ContendedLocking.THREADS * Locking.ROUNDS)
public class ContendedLocking {
  static final int THREADS = 4;

  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final Locking shared = new Locking();

  @Benchmark
  public long tenon() throws Exception {
    return contend(shared::tenon);
  }

  @Benchmark
  @Peer(value = "ReentrantLock", must = 1.1, aim = 0.8)
  public long reentrantLock() throws Exception {
    return contend(shared::reentrantLock);
  }

  private long contend(Callable<Long> work) throws Exception {
    long last = 0;
    for (Future<Long> each : threads.invokeAll(Collections.nCopies(THREADS, work))) {
      last = Math.max(last, each.get());
    }
    return last;
  }

  @TearDown
  public void close() {
    threads.shutdown();
  }
}
