package dev.tenon.jobs;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Emitter;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Where jobs run. Four queues always exist and cannot be closed: {@link #shared()}, {@link #io()},
 * {@link #inline()} and {@link #mainThread()}. Others are made with {@link #builder}; they belong
 * to the caller's {@link Lifetime}, whose end {@linkplain #shutdownNow() stops} them.
 *
 * <p>Workers are daemon threads that start on demand, park when idle and end after a while. When a
 * pool's worker has to park in a wait, another thread stands in for it. Thread-safe; counts and
 * listings are snapshots of a moving state.
 */
public sealed class JobQueue implements AutoCloseable permits ManualQueue {
  /** The queues that are open or still have work. */
  private static final Set<JobQueue> ALL = ConcurrentHashMap.newKeySet();

  final Driver driver;
  final Backlog backlog = new Backlog();
  final Bound bound = new Bound();
  final Emitter<JobRun> completions = new Emitter<>();
  final boolean interrupts;
  final long startDelayNanos;

  /** Jobs that are out of the backlog, in the hands of a thread that is not the queue's own. */
  final Set<Job<?>> visitors = ConcurrentHashMap.newKeySet();

  final AtomicInteger lending = new AtomicInteger();

  volatile boolean paused;
  volatile boolean closed;
  volatile boolean stopped;
  volatile boolean measured;

  /** Whether the queue has never been bounded, so that a job may skip admission. */
  volatile boolean unhindered = true;

  /** When a job of this serial queue or lane last ended, or 0. */
  volatile long lastRun;

  private final String name;
  private final Overflow overflow;
  private final boolean isPool;
  private volatile @Nullable Registration ownership;

  JobQueue(String name, Driver driver, Overflow overflow, long startDelayNanos) {
    this.name = name;
    this.driver = driver;
    this.overflow = overflow;
    this.startDelayNanos = startDelayNanos;
    this.isPool = driver instanceof Crew crew && crew.style == Crew.Style.POOL;
    this.interrupts = driver instanceof Crew crew && crew.style == Crew.Style.BLOCKING;
    if (driver instanceof Crew crew) {
      crew.addQueue(this);
    }
    ALL.add(this);
  }

  /**
   * Returns the default pool, with a worker per processor. It is the only queue whose jobs may run
   * on a thread of the application that waits for them; see {@link JobOption#WORKER_ONLY}.
   */
  public static JobQueue shared() {
    return Standard.SHARED;
  }

  /** Returns the queue for jobs that block. It runs up to 256 at once; cancelling interrupts. */
  public static JobQueue io() {
    return Standard.IO;
  }

  /** Returns the queue that runs a job on the thread that enqueues or releases it, at once. */
  public static JobQueue inline() {
    return Standard.INLINE;
  }

  /** Returns the queue of the application's main thread: at first, the one that runs main. */
  public static ManualQueue mainThread() {
    return Main.QUEUE;
  }

  /** Returns the pool on which the calling job runs, or else the shared one. */
  public static JobQueue current() {
    return poolOf(Context.get().current);
  }

  /** Creates a work-stealing pool; short for {@code builder(name).pool(workers)}. */
  public static JobQueue pool(String name, int workers) {
    return builder(name).pool(workers);
  }

  /** Starts a queue whose name is also that of its threads. */
  public static QueueBuilder builder(String name) {
    return new QueueBuilder(name);
  }

  /** Returns the queue's name. */
  public final String name() {
    return name;
  }

  /** Returns how many jobs the queue runs at once. */
  public final int workerCount() {
    return driver.workerCount();
  }

  /** Refuses new jobs, and waits until the pending ones have run. */
  @Override
  public final void close() {
    closed = true;
    if (driver instanceof Crew crew) {
      crew.renewThreads();
      Wait.toResult(Wait.poll(() -> crew.workers.isEmpty(), Wait.FOREVER, 0, name)).orThrow();
    }
    ALL.remove(this);
    if (ownership != null) {
      ownership.close();
    }
  }

  /** Refuses new jobs, and cancels the pending and running ones. */
  public final void shutdownNow() {
    closed = true;
    stopped = true;
    Cancellation.cancelAll(backlog.snapshot());
    if (driver instanceof Crew crew) {
      crew.renewThreads();
      crew.threads.close();
    }
    ALL.remove(this);
  }

  @Override
  public final String toString() {
    return name;
  }

  final void ownBy(Lifetime lifetime, Lifetime author) {
    ownership = lifetime.own(this::shutdownNow, author);
  }

  static JobQueue poolOf(@Nullable Job<?> job) {
    JobQueue queue = job == null ? null : job.queue;
    return queue != null && queue.isPool ? queue : Standard.SHARED;
  }

  /** A queue that is closing still takes what its own jobs need in order to finish. */
  final boolean isClosedTo(Context context) {
    return closed && (stopped || !(context instanceof Worker worker && worker.crew == driver));
  }

  /** Takes room for {@code jobs}, or returns why they are refused. */
  final @Nullable BaseError admit(List<? extends Job<?>> jobs, Context context) {
    if (isClosedTo(context)) {
      return new IllegalStateError("the queue " + name + " is closed");
    }
    return bound.tryReserve(jobs) ? null : new IllegalStateError(name + " is full: " + overflow);
  }

  /** Takes the next job for a thread that is not the queue's own. */
  final @Nullable Job<?> lend() {
    Job<?> job = paused ? null : backlog.poll(Priority.STREAMING);
    if (job != null) {
      visitors.add(job);
    }
    return job;
  }

  final void runLent(Job<?> job) {
    if (job.claim()) {
      Context.get().runHere(job);
    }
    visitors.remove(job);
  }

  /** Lets go of all that the jobs of an ended lifetime may have left in queues and threads. */
  static void forgetFinishedJobs() {
    for (JobQueue queue : ALL) {
      queue.backlog.sweep();
      if (queue.driver instanceof Crew crew) {
        for (WorkDeque<Job<?>> deque : crew.deques) {
          deque.replaceAll(Job::isFinished, () -> new JobRef<>(Owner.ROOT, Bits.CLAIMED, null));
        }
        crew.renewThreads();
      }
    }
  }

  private static final class Standard {
    static final JobQueue SHARED =
        create("tenon-worker", Crew.Style.POOL, Runtime.getRuntime().availableProcessors());
    static final JobQueue IO = create("tenon-io", Crew.Style.BLOCKING, 256);
    static final JobQueue INLINE = new JobQueue("inline", new InlineDriver(), Overflow.REFUSE, 0);

    private static JobQueue create(String name, Crew.Style style, int size) {
      ThreadSource threads = new ThreadSource(name, Thread.NORM_PRIORITY, null);
      return new JobQueue(name, new Crew(style, size, threads), Overflow.REFUSE, 0);
    }
  }

  private static final class Main {
    static final ManualQueue QUEUE = new ManualQueue("main thread", new Pump(), true);
  }
}
