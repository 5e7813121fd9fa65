package dev.tenon.benchmarks.jobs;

import dev.tenon.benchmarks.Experiment;
import dev.tenon.benchmarks.Figure;
import dev.tenon.benchmarks.Row;
import dev.tenon.jobs.JobGroupRef;
import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.JobRef;
import dev.tenon.kernel.Action;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** Compares Tenon with itself: ten times the jobs, far too many workers, memory, and idleness. */
public final class JobScaling implements Experiment {
  private static final int SIZE = 100_000;

  /** Ten times the jobs no longer fit the processor's caches; more than this is not flat. */
  private static final double FLAT = 2;

  private static final double NO_COLLAPSE = 2;

  private int rounds;

  @Override
  public List<Row> run(boolean quick) throws Exception {
    rounds = quick ? 5 : 20;
    List<Row> rows = new ArrayList<>();
    int[] few = new int[SIZE];
    int[] many = new int[10 * SIZE];
    try (JobQueue pool = JobQueue.builder("usual").pool(WithPools.THREADS);
        JobQueue crowd = JobQueue.builder("crowd").pool(8 * WithPools.THREADS)) {
      rows.add(
          compare(
              "Time per job in a group of 1,000,000",
              "a group of 100,000",
              () -> Group.run(many, pool).length,
              () -> Group.run(few, pool).length,
              FLAT));
      rows.add(
          compare(
              "Time per job in a chain of 1,000,000",
              "a chain of 100,000",
              () -> Chain.run(10 * SIZE, pool),
              () -> Chain.run(SIZE, pool),
              FLAT));
      rows.add(
          compare(
              "Time per job in fib(32)",
              "fib(27)",
              () -> fibCalls(32, pool),
              () -> fibCalls(27, pool),
              FLAT));
      String crowded = " on " + crowd.workerCount() + " workers";
      String usual = pool.workerCount() + " workers";
      rows.add(
          compare(
              "Time per job in fib(27)" + crowded,
              usual,
              () -> fibCalls(27, crowd),
              () -> fibCalls(27, pool),
              NO_COLLAPSE));
      rows.add(
          compare(
              "Time per job in a group of 100,000" + crowded,
              usual,
              () -> Group.run(few, crowd).length,
              () -> Group.run(few, pool).length,
              NO_COLLAPSE));
      rows.add(Row.alone("CPU time of an idle pool in one second", idleTime(crowd)));
    }
    rows.add(Row.alone("Memory per pending job", bytesPerJob(false)));
    rows.add(Row.alone("Memory per pending body in a group", bytesPerJob(true)));
    return rows;
  }

  /** Runs fib(n) and returns its number of calls, which is 2 fib(n + 1) - 1. */
  private static long fibCalls(int n, JobQueue queue) {
    return 2 * Math.round(Fib.run(n, queue) * (1 + Math.sqrt(5)) / 2) - 1;
  }

  /** Each side returns how many jobs it ran. */
  private Row compare(String work, String peer, LongSupplier side, LongSupplier base, double must) {
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    for (int round = -2; round < rounds; round++) {
      double own = nanosPerJob(side);
      double other = nanosPerJob(base);
      if (round >= 0) {
        ours.add(own);
        theirs.add(other);
      }
    }
    return new Row(work, peer, Figure.of(ours, "ns"), Figure.of(theirs, "ns"), must, 1);
  }

  /** Repeats small work up to a million jobs, so that both sides meet the collector alike. */
  private static double nanosPerJob(LongSupplier work) {
    long jobs = 0;
    long start = System.nanoTime();
    while (jobs < 10 * SIZE) {
      jobs += work.getAsLong();
    }
    return (double) (System.nanoTime() - start) / (double) jobs;
  }

  private static Figure idleTime(JobQueue pool) throws InterruptedException {
    pool.awaitIdle(Duration.ofMinutes(1)).orThrow();
    Thread.sleep(50);
    List<Thread> workers =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().startsWith(pool.name() + "-"))
            .toList();
    if (workers.isEmpty()) {
      throw new IllegalStateException("found no thread of " + pool);
    }
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    LongSupplier total =
        () -> workers.stream().mapToLong(thread -> clock.getThreadCpuTime(thread.getId())).sum();
    long before = total.getAsLong();
    Thread.sleep(1000);
    return Figure.exact((double) (total.getAsLong() - before), "ns");
  }

  /** All jobs share one body, so this is the scheduler's own memory. */
  private static Figure bytesPerJob(boolean grouped) {
    int count = 10 * SIZE;
    Action body = () -> {};
    JobQueue paused = JobQueue.builder("paused").pool(1);
    paused.pause();
    long before = usedHeap();
    JobGroupRef group = JobGroupRef.create();
    for (int i = 0; i < count; i++) {
      if (grouped) {
        group.add(body);
      } else {
        JobRef.create(body).enqueue(paused);
      }
    }
    group.enqueue(paused);
    long after = usedHeap();
    paused.close();
    return Figure.exact((double) (after - before) / count, "B");
  }

  private static long usedHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
