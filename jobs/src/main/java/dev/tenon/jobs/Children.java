package dev.tenon.jobs;

import java.lang.invoke.VarHandle;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The list of what a running job has enqueued, through which cancellations and listings reach jobs
 * that no {@link Owner} tracks. It costs no atomic operation.
 *
 * <p>Only the thread that runs the parent changes the list. It runs from {@code youngest} along
 * {@code sibling} and ends at the parent itself. A finished child is first bypassed and then loses
 * its sibling, so another thread that reads null there starts again.
 */
final class Children {
  private static final int SWEEP_INTERVAL = 32;

  private Children() {}

  static void add(Job<?> parent, Job<?> child) {
    if (--parent.untilSweep < -SWEEP_INTERVAL) {
      parent.untilSweep = sweep(parent);
    }
    Job<?> older = parent.youngest;
    child.sibling = older == null ? parent : older;
    VarHandle.releaseFence();
    parent.youngest = child;
  }

  /** Drops the finished children at the head of the list. */
  static void trim(Job<?> parent) {
    Job<?> child = parent.youngest;
    while (child != null && child.isFinished()) {
      child = unlink(parent, null, child);
    }
  }

  /** Drops all finished children and counts the others. */
  private static int sweep(Job<?> parent) {
    int live = 0;
    Job<?> younger = null;
    for (Job<?> child = parent.youngest; child != null; ) {
      if (child.isFinished()) {
        child = unlink(parent, younger, child);
      } else {
        live++;
        younger = child;
        child = child.sibling == parent ? null : child.sibling;
      }
    }
    return live;
  }

  /** Lets the children of a job that ends stand on their own. */
  static void orphan(Job<?> parent) {
    for (Job<?> child = parent.youngest; child != null; child = unlink(parent, null, child)) {
      if (!child.isFinished()) {
        child.parent = null;
        child.owner.track(child);
        if (parent.has(Bits.CANCELLED)) {
          child.cancel(); // The canceller may not have come this far down the list.
        }
      }
    }
  }

  private static @Nullable Job<?> unlink(Job<?> parent, @Nullable Job<?> younger, Job<?> child) {
    Job<?> older = child.sibling == parent ? null : child.sibling;
    if (younger == null) {
      parent.youngest = older;
    } else {
      younger.sibling = child.sibling;
    }
    VarHandle.releaseFence();
    child.sibling = null;
    return older;
  }

  /**
   * Adds all that is directly below {@code job} to {@code into}, some perhaps twice. Any thread.
   */
  static void collect(Job<?> job, Collection<Job<?>> into) {
    if (job instanceof JobGroupRef group) {
      into.addAll(group.members.unfinished());
      return;
    }
    Job<?> relayed = job.awaited;
    if (relayed != null && job.has(Bits.RELAY)) {
      into.add(relayed);
    }
    Job<?> child = job.youngest;
    while (child != null && child != job) {
      VarHandle.acquireFence();
      into.add(child);
      Job<?> older = child.sibling;
      VarHandle.acquireFence();
      child = older != null ? older : job.youngest;
    }
  }

  /**
   * Returns a stand-in for a child of another lifetime. The list may keep a finished child for
   * long, and with it a value that would keep that lifetime's plugin in memory.
   */
  static Job<?> standInFor(Job<?> child) {
    int state = Bits.ENQUEUED | Bits.CLAIMED | Bits.HIDDEN | Bits.RELAY | Bits.TRACKED;
    Job<?> standIn = new JobRef<Void>(Owner.ROOT, state, null);
    standIn.awaited = child;
    new Link() {
      @Override
      Job<?> fire(Job<?> source) {
        return Execution.finish(standIn, null, 0);
      }

      @Override
      boolean mayRunCode() {
        return false;
      }
    }.attachTo(child);
    return standIn;
  }
}
