package dev.tenon.benchmarks.jobs;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import dev.tenon.jobs.sync.Synchronized;
import java.util.concurrent.locks.ReentrantLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One thread increments a counter under a lock. */
@Work("Synchronized, without contention")
@State(Scope.Thread)
@OperationsPerInvocation(Locking.ROUNDS)
public class Locking {
  static final int ROUNDS = 100_000;

  private final Synchronized<long[]> guarded = Synchronized.of(new long[1]);
  private final ReentrantLock lock = new ReentrantLock();
  private final long[] counter = new long[1];

  @Benchmark
  public long tenon() {
    for (int i = 0; i < ROUNDS; i++) {
      guarded.write(cell -> cell[0]++);
    }
    return guarded.read(cell -> cell[0]);
  }

  @Benchmark
  @Peer(value = "ReentrantLock", must = 1.1, aim = 0.8)
  public long reentrantLock() {
    for (int i = 0; i < ROUNDS; i++) {
      lock.lock();
      try {
        counter[0]++;
      } finally {
        lock.unlock();
      }
    }
    lock.lock();
    try {
      return counter[0];
    } finally {
      lock.unlock();
    }
  }
}
