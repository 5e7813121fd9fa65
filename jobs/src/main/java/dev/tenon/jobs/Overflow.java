package dev.tenon.jobs;

import dev.tenon.kernel.IllegalStateError;

/** What a bounded queue does with a job when it is full. A later release may add constants. */
public enum Overflow {
  /** Refuses it with an {@link IllegalStateError}. */
  REFUSE,

  /**
   * Lets the caller wait for room, until it is interrupted or cancelled or the queue closes. A
   * thread that would have to make the room itself is refused.
   */
  BLOCK
}
