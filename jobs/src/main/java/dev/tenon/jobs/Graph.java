package dev.tenon.jobs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The edges between jobs: dependencies and membership. They never form a cycle. */
final class Graph {
  /** Makes the search for a cycle and the adding of an edge one step. */
  private static final Object LOCK = new Object();

  private Graph() {}

  static void addDependencies(Job<?> job, List<Job<?>> dependencies) {
    Extras extras = job.configure();
    synchronized (LOCK) {
      for (Job<?> dependency : dependencies) {
        requireNoCycle(job, dependency);
      }
      List<Job<?>> all = new ArrayList<>(extras.dependencies);
      all.addAll(dependencies);
      dependencies.forEach(dependency -> dependency.set(Bits.NEEDED));
      extras.dependencies = all;
    }
  }

  static void addMember(JobGroupRef group, Job<?> member) {
    boolean late;
    if (member instanceof JobRef && member.extras == null) {
      late = group.members.enlist(member); // It needs nothing, so it closes no cycle.
    } else {
      synchronized (LOCK) {
        requireNoCycle(group, member);
        late = group.members.enlist(member);
      }
    }
    group.members.welcome(member, late);
  }

  /** Throws if {@code needed} cannot finish before {@code job} has. */
  private static void requireNoCycle(Job<?> job, Job<?> needed) {
    if (job != needed && !job.has(Bits.NEEDED | Bits.ENQUEUED) && job.links == null) {
      return; // Nothing needs the job. This keeps building a long chain linear.
    }
    Set<Job<?>> visited = new HashSet<>();
    Deque<Job<?>> open = new ArrayDeque<>(List.of(needed));
    for (Job<?> next = open.poll(); next != null; next = open.poll()) {
      if (next == job) {
        throw new IllegalArgumentException(
            "%s cannot wait for %s, which needs it in turn: that would be a cycle"
                .formatted(job.name(), needed.name()));
      } else if (!next.isFinished() && visited.add(next)) {
        open.addAll(prerequisites(next));
      }
    }
  }

  /** Returns the jobs that have to finish before {@code job} can, as far as is known now. */
  static List<Job<?>> prerequisites(Job<?> job) {
    List<Job<?>> all = new ArrayList<>();
    Extras extras = job.extras;
    if (extras != null) {
      all.addAll(extras.dependencies);
    }
    Job<?> awaited = job.awaited;
    if (awaited != null) {
      all.add(awaited);
    }
    if (job instanceof JobGroupRef group) {
      all.addAll(group.members.unfinished());
    }
    return all;
  }

  /** Releases {@code job} when all dependencies have succeeded, or skips it when one has not. */
  static void releaseAfter(Job<?> job, List<Job<?>> dependencies, JobQueue queue) {
    AtomicInteger missing = new AtomicInteger(dependencies.size());
    for (Job<?> dependency : dependencies) {
      new Link() {
        @Override
        @Nullable Job<?> fire(Job<?> source) {
          if (source.has(Bits.FAILED | Bits.CANCELLED)) {
            return Execution.skipAfter(job, source);
          }
          return missing.decrementAndGet() == 0 ? Enqueuing.release(job, queue, false) : null;
        }

        @Override
        boolean isDead() {
          return job.isFinished();
        }
      }.attachTo(dependency);
    }
  }
}
