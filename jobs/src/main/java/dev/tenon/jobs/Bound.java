package dev.tenon.jobs;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The limit on a queue's pending jobs. Only jobs that arrive while there is a limit count. */
final class Bound {
  static final int NONE = Integer.MAX_VALUE;

  final WaitSet producers = new WaitSet();
  volatile int capacity = NONE;
  private final AtomicInteger used = new AtomicInteger();

  /** Takes room for all of {@code jobs} or none. */
  boolean tryReserve(List<? extends Job<?>> jobs) {
    if (capacity == NONE) {
      return true;
    }
    int before;
    do {
      before = used.get();
      if (jobs.size() > capacity - before) {
        return false;
      }
    } while (!used.compareAndSet(before, before + jobs.size()));
    for (Job<?> job : jobs) {
      job.set(Bits.COUNTED);
    }
    return true;
  }

  /** Gives back the room of {@code job}, if it still has any. */
  void release(Job<?> job) {
    if ((job.clear(Bits.COUNTED) & Bits.COUNTED) != 0) {
      used.decrementAndGet();
      producers.wakeAll();
    }
  }
}
