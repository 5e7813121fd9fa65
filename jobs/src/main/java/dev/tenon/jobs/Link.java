package dev.tenon.jobs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something to do when a job has finished: a node of the job's lock-free stack.
 *
 * <p>The adder pushes and then reads the state; the finisher sets the state and then reads the
 * stack. So at least one of them sees both, and whoever takes the stack fires it.
 */
abstract class Link {
  // Plain: published by the push, and afterwards only ever changed to skip dead nodes.
  private @Nullable Link next;

  /**
   * Reacts to the end of {@code source}. To keep long chains off the call stack, a link that
   * thereby finishes another job returns that job, and the caller fires its links.
   */
  abstract @Nullable Job<?> fire(Job<?> source);

  /** Tells whether firing would do nothing any more. */
  boolean isDead() {
    return false;
  }

  /** Tells whether firing may run foreign code, which then has to wait for all other links. */
  boolean mayRunCode() {
    return true;
  }

  /** Tells whether this is the only link from here on that may run foreign code. */
  final boolean isAloneInRunningCode() {
    Link link = next;
    while (link != null && !link.mayRunCode()) {
      link = link.next;
    }
    return link == null;
  }

  /** Fires the links behind this one. */
  final void fireOthers(Job<?> job) {
    if (next != null) {
      fireAll(job, next);
    }
  }

  /** Fires this when {@code job} has finished, which may be now. */
  final void attachTo(Job<?> job) {
    if (job.has(Bits.RELAY) && mayRunCode()) {
      Mirror.keep(job);
    }
    if (job.isFinished()) {
      settle(fire(job));
      return;
    }
    Link head;
    do {
      head = job.links;
      next = firstLive(head);
    } while (!job.replaceLinks(head, this));
    if (job.isFinished()) {
      fireAll(job, job.takeLinks());
    }
  }

  /** Unlinks the dead nodes of {@code job}. A race can bring one back, but loses no live one. */
  static void sweep(Job<?> job) {
    Link head = job.links;
    Link live = firstLive(head);
    if (live == head || job.replaceLinks(head, live)) {
      for (; live != null; live = live.next) {
        live.next = firstLive(live.next);
      }
    }
  }

  private static @Nullable Link firstLive(@Nullable Link from) {
    Link link = from;
    while (link != null && link.isDead()) {
      link = link.next;
    }
    return link;
  }

  /** Does all that follows from the end of {@code job}, if there is one. */
  static void settle(@Nullable Job<?> job) {
    if (job != null && (job.links != null || job.has(Bits.FAILED))) {
      fireAll(job, job.takeLinks());
    }
  }

  /** As {@link #settle}, with the links already taken. */
  static void fireAll(Job<?> first, @Nullable Link firstLinks) {
    Deque<Job<?>> finished = null;
    Job<?> job = first;
    Link links = firstLinks;
    while (true) {
      Job<?> following = null;
      if (links != null && links.next == null) {
        following = links.fire(job);
      } else if (links != null) {
        finished = finished == null ? new ArrayDeque<>() : finished;
        fireInOrder(job, links, finished);
      }
      Failures.watchIfUnseen(job);
      job = following != null || finished == null ? following : finished.poll();
      if (job == null) {
        return;
      }
      links = job.takeLinks();
    }
  }

  private static void fireInOrder(Job<?> job, Link newest, Deque<Job<?>> finished) {
    Deque<Link> order = new ArrayDeque<>();
    List<Link> harmless = new ArrayList<>();
    for (Link link = newest; link != null; link = link.next) {
      if (link.mayRunCode()) {
        order.addFirst(link);
      } else {
        harmless.add(link);
      }
    }
    harmless.forEach(order::addFirst);
    for (Link link : order) {
      Job<?> following = link.fire(job);
      if (following != null) {
        finished.add(following);
      }
    }
  }
}
