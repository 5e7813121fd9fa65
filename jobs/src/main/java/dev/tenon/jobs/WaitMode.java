package dev.tenon.jobs;

import dev.tenon.kernel.CancelledError;

/** Changes how a wait behaves. Modes can be combined. A later release may add constants. */
public enum WaitMode {
  /**
   * Allows a job to wait for one that it did not enqueue, and anybody to wait for one that is not
   * enqueued yet. The caller answers for it that the wait can end.
   */
  ANY_JOB,

  /** Ends the wait with a {@link CancelledError} as soon as the waiting job is cancelled. */
  RETURN_ON_CANCEL
}
