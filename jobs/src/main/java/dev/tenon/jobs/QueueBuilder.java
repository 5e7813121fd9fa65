package dev.tenon.jobs;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Lifetime;

/** Collects the options of a queue. The last call says which kind to create. Not thread-safe. */
public final class QueueBuilder {
  private final String name;

  QueueBuilder(String name) {
    this.name = requireNonNull(name, "name");
  }

  /** Creates a work-stealing pool that runs {@code workers} jobs at once. */
  public JobQueue pool(int workers) {
    if (workers < 1) {
      throw new IllegalArgumentException("a pool needs at least one worker, not " + workers);
    }
    Crew crew =
        new Crew(Crew.Style.POOL, workers, new ThreadSource(name, Thread.NORM_PRIORITY, null));
    JobQueue queue = new JobQueue(name, crew, Overflow.REFUSE, 0);
    queue.ownBy(Lifetime.ofCaller(), Lifetime.root());
    return queue;
  }
}
