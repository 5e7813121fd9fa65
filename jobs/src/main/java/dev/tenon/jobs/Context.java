package dev.tenon.jobs;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the scheduler knows of one thread. Only that thread writes it. */
class Context {
  private static final ThreadLocal<Context> LOCAL = new ThreadLocal<>();

  /** The context of the thread that runs {@code main}, once it has one. */
  static volatile @Nullable Context first;

  /** The innermost job on this thread's stack. */
  @Nullable Job<?> current;

  /** How many jobs are on the stack. */
  int depth;

  /** The pool whose workers steal from {@link #deque}. */
  @Nullable JobQueue home;

  @Nullable WorkDeque<Job<?>> deque;

  /** The thread, while it is in a wait and wants to hear of jobs that only it could run. */
  volatile @Nullable Thread stalled;

  /** The queue of which this thread, not being one of its workers, runs a job that it took. */
  @Nullable JobQueue borrowing;

  /** The manual queues that have been bound to this thread. */
  List<Pump> pumps = List.of();

  static Context get() {
    return Thread.currentThread() instanceof Worker.OwnThread own ? own.worker : lookUp();
  }

  private static Context lookUp() {
    Context context = LOCAL.get();
    if (context == null) {
      context = new Context();
      LOCAL.set(context);
      if (first == null && Thread.currentThread().getName().equals("main")) {
        first = context;
      }
    }
    return context;
  }

  /** Makes this the context of the current thread. */
  final void install() {
    LOCAL.set(this);
  }

  /**
   * Returns this thread's deque in {@code queue}, if it has one. A thread that runs a job of the
   * shared pool while it waits for it gets one until {@link #leaveIfGuest()}.
   */
  final @Nullable WorkDeque<Job<?>> dequeFor(JobQueue queue) {
    if (home == queue) {
      return deque;
    }
    if (home != null || current == null || current.queue != queue || !takesGuests(queue)) {
      return null;
    }
    home = queue;
    deque = ((Crew) queue.driver).admitGuest();
    return deque;
  }

  private boolean takesGuests(JobQueue queue) {
    return !(this instanceof Worker) && queue == JobQueue.shared();
  }

  final void leaveIfGuest() {
    if (depth == 0 && home != null && deque != null && !(this instanceof Worker)) {
      ((Crew) home.driver).dismiss(deque);
      home = null;
      deque = null;
    }
  }

  /** Runs a claimed job on a thread that did not take it from a queue, and settles it. */
  final void runHere(Job<?> job) {
    Link.settle(Execution.run(job, this));
    dropClaimedEntries();
    leaveIfGuest();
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
