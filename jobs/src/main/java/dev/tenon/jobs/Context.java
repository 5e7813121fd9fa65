package dev.tenon.jobs;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.internal.threads.Cursor;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the scheduler knows of one thread. Only that thread writes it. */
class Context extends Padding {
  private static final ThreadLocal<Context> LOCAL = new ThreadLocal<>();

  /** The context of the thread that runs {@code main}, once it has one. */
  static volatile @Nullable Context first;

  Frames frames = new Frames();

  /** Leads to the thread's current lifetime without a thread-local lookup. */
  private Cursor cursor = Cursor.ofThisThread();

  /** The pool whose workers steal from {@link #deque}. */
  @Nullable JobQueue home;

  @Nullable WorkDeque<Job<?>> deque;

  /** The thread, while it is in a wait and wants to hear of jobs that only it could run. */
  volatile @Nullable Thread stalled;

  /** The queue of which this thread, not being one of its workers, runs a job that it took. */
  @Nullable JobQueue borrowing;

  /** The manual queues that have been bound to this thread. */
  List<Pump> pumps = List.of();

  /**
   * Claimed jobs whose finishing a stack overflow has cut short, as pairs of a job and the rest.
   * They are arrays because there is no stack left to call a constructor.
   */
  @Nullable Object @Nullable [] stranded;

  /** The future that this thread has last had a queue make, until it executes a task. */
  @Nullable WeakReference<Submission<?>> unsent;

  private boolean askedForDeque;
  private int runs;

  static Context get() {
    return Thread.currentThread() instanceof Worker.OwnThread own ? own.worker : lookUp();
  }

  private static Context lookUp() {
    Context context = LOCAL.get();
    return context != null ? context : createForThisThread();
  }

  private static Context createForThisThread() {
    Context context = new Context();
    context.install();
    if (first == null && Thread.currentThread().getName().equals("main")) {
      first = context;
    }
    return context;
  }

  /** Makes this the context of the current thread. */
  final void install() {
    cursor = Cursor.ofThisThread(); // A worker is constructed on another thread.
    LOCAL.set(this);
  }

  final boolean isIn(Lifetime lifetime) {
    Object entered = cursor.lifetime;
    return entered == null ? lifetime == Lifetime.root() : entered == lifetime;
  }

  /** As {@link Lifetime#current()}. */
  final Lifetime lifetime() {
    Object entered = cursor.lifetime;
    return entered == null ? Lifetime.root() : (Lifetime) entered;
  }

  /**
   * Gives an application thread a deque in the shared pool, if there is one to spare, so that it
   * forks and joins as cheaply as a worker.
   */
  final void askForDeque(JobQueue queue) {
    if (!askedForDeque && queue == JobQueue.shared()) {
      askedForDeque = true;
      if (!(this instanceof Worker) && !Threads.isVirtual(Thread.currentThread())) {
        deque = ((Crew) queue.driver).deques.admitGuest();
        home = deque == null ? null : queue;
      }
    }
  }

  /** Runs a claimed job on a thread that did not take it from a queue, and settles it. */
  final void runHere(Job<?> job) {
    if (frames.current == null && frames.top == null) {
      countOutermostRun();
    }
    try {
      Link.settle(Execution.run(job, this));
    } catch (StackOverflowError overflow) {
      stranded = new Object[] {job, stranded};
      throw overflow;
    }
    dropClaimedEntries();
    if (frames.current == null) {
      finishStranded();
    }
  }

  /**
   * Fails the {@link #stranded} jobs, and tells whether there were any. Call with stack to spare.
   */
  @CanIgnoreReturnValue
  final boolean finishStranded() {
    boolean any = stranded != null;
    while (stranded != null) {
      Job<?> job = (Job<?>) requireNonNull(stranded[0]);
      stranded = (Object[]) stranded[1];
      try {
        // A group is finished by its last member, not by the thread that has claimed it.
        if (!job.isFinished() && job instanceof JobRef) {
          Link.settle(Execution.finish(job, Failures.UNDESCRIBED, Bits.FAILED));
        } else if (job.isFinished()) {
          Link.settle(job);
        }
      } catch (StackOverflowError overflow) {
        stranded = new Object[] {job, stranded};
        throw overflow;
      }
    }
    return any;
  }

  /** Call with no job on the stack. */
  final void countOutermostRun() {
    if ((++runs & 63) == 0) {
      rejuvenate();
    }
  }

  /** Replaces what is stored into for every job; see {@link Frames}. No job may be on the stack. */
  final void rejuvenate() {
    frames = new Frames();
    if (deque != null) {
      deque.renew();
    }
  }

  /** Removes the newest entries of the deque as long as they are claimed. */
  final void dropClaimedEntries() {
    WorkDeque<Job<?>> own = deque;
    if (own != null) {
      for (Job<?> top = own.peek(); top != null && top.has(Bits.CLAIMED); top = own.peek()) {
        if (own.pop() == null) {
          return;
        }
      }
    }
  }
}
