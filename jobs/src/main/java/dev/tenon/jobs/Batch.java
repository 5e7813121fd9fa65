package dev.tenon.jobs;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Action;
import dev.tenon.kernel.Result;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Bare bodies of one group and one owner, in an array of which runners claim ranges.
 *
 * <p>A runner is a hidden member job. Each one that starts enqueues the next, until the queue's
 * workers all have one or no bodies are left. It begins with one body and doubles its range while a
 * range takes microseconds, so slow bodies are shared out singly and tiny ones cost next to
 * nothing.
 */
final class Batch {
  private static final int LONGEST_RANGE = 4096;
  private static final long RANGE_NANOS = 20_000;

  private final Bodies bodies;
  private final JobGroupRef group;
  private final long firstPlace;

  private final AtomicInteger cursor = new AtomicInteger();
  private final AtomicInteger runners = new AtomicInteger(1);
  private volatile @Nullable Job<?> newestRunner;

  Batch(JobGroupRef group, Bodies bodies, long firstPlace) {
    this.group = group;
    this.bodies = bodies;
    this.firstPlace = firstPlace;
  }

  Job<?> newRunner() {
    Job<?> runner =
        new JobRef<>(bodies.owner, Bits.BATCH | Bits.HIDDEN | Bits.ENQUEUED | Bits.HELD, this);
    runner.extras().group = group;
    newestRunner = runner;
    return runner;
  }

  /** The body of a runner. */
  void drain(Job<?> runner) {
    JobQueue queue = requireNonNull(runner.queue);
    Context context = Context.get();
    int width = queue.driver.workerCount();
    int size = bodies.count();
    int length = 1;
    boolean recruited = false;
    long before = System.nanoTime();
    while (!runner.has(Bits.CANCELLED)) {
      int from = cursor.getAndAdd(length);
      int to = Math.min(size, from + length);
      if (!recruited && to < size && runners.get() < width) {
        runners.incrementAndGet();
        group.members.addRunner(newRunner(), false);
      }
      recruited = true;
      if (from < to) {
        group.members.countCompleted(run(from, to, runner, queue));
      }
      if (to == size) {
        dismissNewestRunner();
        return;
      } else if (queue.driver.shouldYield(runner, context)) {
        group.members.addRunner(newRunner(), true);
        return;
      }
      long now = System.nanoTime();
      int fairShare = Math.max(1, (size - to) / (2 * Math.max(1, width)));
      length = Math.min(fairShare, now - before < RANGE_NANOS ? 2 * length : (length + 3) / 4);
      length = Math.min(length, LONGEST_RANGE);
      before = now;
    }
  }

  /** A runner that still waits for a worker would only keep the group from finishing. */
  private void dismissNewestRunner() {
    Job<?> idle = newestRunner;
    if (idle != null && idle.isReady() && idle.claim()) {
      Link.settle(Execution.finish(idle, null, 0));
    }
  }

  /** Runs a range and returns how many of its bodies ran. */
  private int run(int from, int to, Job<?> runner, JobQueue queue) {
    boolean measured = Probe.isOn(queue);
    int index = from;
    while (index < to) {
      int first = index - index % Bodies.PAGE;
      int end = Math.min(to, first + Bodies.PAGE);
      index =
          first
              + runPage(bodies.pageOf(first), first, index - first, end - first, runner, measured);
      if (index < end) {
        runner.cancel();
        break;
      }
    }
    return index - from;
  }

  /** Runs slots of the page that starts at {@code first}, and returns where it stopped. */
  private int runPage(Object[] page, int first, int from, int to, Job<?> runner, boolean measured) {
    JobGroupRef whole = group;
    boolean plainActions = bodies.areActions && !measured;
    for (int slot = from; slot < to; slot++) {
      if (((runner.state | whole.state) & Bits.CANCELLED) != 0) {
        return slot;
      }
      try {
        if (plainActions) {
          ((Action) page[slot]).run();
        } else {
          Object value = measured ? measure(page[slot], runner) : bodies.call(page[slot]);
          if (value instanceof Result<?> result && !result.isOk()) {
            whole.members.fail(firstPlace + first + slot, result.error());
          }
        }
      } catch (Throwable thrown) {
        fail(first + slot, runner, thrown);
      }
    }
    return to;
  }

  private void fail(int index, Job<?> runner, Throwable thrown) {
    group.members.fail(firstPlace + index, Execution.toError(runner, thrown));
    if (Context.get().frames.top == runner) {
      Thread.interrupted(); // It has ended this body, and is not meant for the worker's next.
    }
  }

  private @Nullable Object measure(Object body, Job<?> runner) throws Exception {
    Extras extras = group.extras;
    String name =
        extras != null && extras.name != null ? extras.name : Names.ofBody(Bodies.unwrap(body));
    return Probe.measure(runner, name, () -> bodies.call(body));
  }
}
