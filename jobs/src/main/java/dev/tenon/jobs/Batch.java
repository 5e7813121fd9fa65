package dev.tenon.jobs;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Action;
import dev.tenon.kernel.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Bare bodies of one group and one owner, in an array of which runners claim ranges.
 *
 * <p>A runner is a hidden member job. Each one that starts enqueues the next, until the queue's
 * workers all have one or no bodies are left. It begins with one body and doubles its range while a
 * range takes microseconds, so slow bodies are shared out singly and tiny ones cost next to
 * nothing. The arrays are filled under the group's lock and only read after the group is sealed.
 */
final class Batch {
  private static final int PAGE_BITS = 10;
  private static final int PAGE = 1 << PAGE_BITS;
  private static final long RANGE_NANOS = 20_000;

  final Owner owner;
  private final JobGroupRef group;
  private final long firstPlace;

  // Pages are small enough to be born in the young generation, where stores are cheapest.
  private final List<Page> pages = new ArrayList<>(1);
  private Page last = new Page(8);
  private int size;

  private final AtomicInteger cursor = new AtomicInteger();
  private final AtomicInteger runners = new AtomicInteger(1);
  private volatile @Nullable Job<?> newestRunner;

  Batch(JobGroupRef group, Owner owner, long firstPlace) {
    this.group = group;
    this.owner = owner;
    this.firstPlace = firstPlace;
    pages.add(last);
  }

  void add(Object body, boolean isAction) {
    int slot = size & (PAGE - 1);
    if (slot == last.bodies.length || (slot == 0 && size != 0)) {
      grow(slot);
    }
    last.bodies[slot] = body;
    last.isAction[slot] = isAction;
    size++;
  }

  private void grow(int slot) {
    if (slot == 0) {
      last = new Page(PAGE);
      pages.add(last);
    } else {
      last.bodies = Arrays.copyOf(last.bodies, 2 * slot);
      last.isAction = Arrays.copyOf(last.isAction, 2 * slot);
    }
  }

  int size() {
    return size;
  }

  Job<?> newRunner() {
    Job<?> runner = new JobRef<>(owner, Bits.BATCH | Bits.HIDDEN | Bits.ENQUEUED | Bits.HELD, this);
    runner.extras().group = group;
    newestRunner = runner;
    return runner;
  }

  /** The body of a runner. */
  void drain(Job<?> runner) {
    JobQueue queue = requireNonNull(runner.queue);
    Context context = Context.get();
    int width = queue.driver.workerCount();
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
      length = Math.min(length, PAGE);
      before = now;
    }
  }

  /** A runner that still waits for a worker would only keep the group from finishing. */
  private void dismissNewestRunner() {
    Job<?> idle = newestRunner;
    if (idle != null && Bits.isReady(idle.state) && idle.claim()) {
      Link.settle(Execution.finish(idle, null, 0));
    }
  }

  /** Runs a range and returns how many of its bodies ran. */
  private int run(int from, int to, Job<?> runner, JobQueue queue) {
    boolean measured = Probe.isOn(queue);
    Page page = pages.get(from >> PAGE_BITS);
    for (int index = from; index < to; index++) {
      if (runner.has(Bits.CANCELLED) || group.has(Bits.CANCELLED)) {
        runner.cancel();
        return index - from;
      }
      int slot = index & (PAGE - 1);
      if (slot == 0) {
        page = pages.get(index >> PAGE_BITS);
      }
      try {
        Object value = measured ? measure(page, slot, runner) : page.call(slot);
        if (value instanceof Result<?> result && !result.isOk()) {
          group.members.fail(firstPlace + index, result.error());
        }
      } catch (Throwable thrown) {
        group.members.fail(firstPlace + index, Execution.toError(runner, thrown));
        if (Context.get() instanceof Worker worker && worker.top == runner) {
          Thread.interrupted(); // It has ended this body, and is not meant for the next.
        }
      }
    }
    return to - from;
  }

  private @Nullable Object measure(Page page, int slot, Job<?> runner) throws Exception {
    Extras extras = group.extras;
    String name =
        extras != null && extras.name != null ? extras.name : Names.ofBody(page.bodies[slot]);
    return Probe.measure(runner, name, () -> page.call(slot));
  }

  private static final class Page {
    Object[] bodies;
    boolean[] isAction;

    Page(int capacity) {
      bodies = new Object[capacity];
      isAction = new boolean[capacity];
    }

    @Nullable Object call(int slot) throws Exception {
      if (isAction[slot]) {
        ((Action) bodies[slot]).run();
        return null;
      }
      return ((Callable<?>) bodies[slot]).call();
    }
  }
}
