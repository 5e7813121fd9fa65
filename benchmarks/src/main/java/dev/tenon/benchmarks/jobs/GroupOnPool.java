package dev.tenon.benchmarks.jobs;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The work of {@link Group} on a pool of its own, to which every body has to cross. */
@Work("A group of 100,000 tiny jobs, the caller not helping")
@State(Scope.Thread)
public class GroupOnPool {
  private final Group group = new Group();

  @Benchmark
  public int[] tenon() {
    return Group.run(group.out, group.pool);
  }

  @Benchmark
  @Peer("ForkJoinPool")
  public int[] forkJoin() {
    return group.forkJoin();
  }

  @TearDown
  public void close() {
    group.close();
  }
}
