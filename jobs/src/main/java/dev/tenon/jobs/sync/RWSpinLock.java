package dev.tenon.jobs.sync;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * A lock for short sections that many readers or one writer hold. Waiters behave as those of a
 * {@link SpinLock}. A reader cannot become a writer: it would wait for itself.
 */
public final class RWSpinLock {
  /*
   * A reader counts itself and then looks for a writer; a writer raises its flag and then looks for
   * readers. So at least one sees the other, and steps back or waits. Writers first exclude each
   * other with a plain lock.
   */

  /** Counters of different threads lie this many ints apart, in different cache lines. */
  private static final int SPACING = 32;

  private final boolean readerBiased;
  private final int stripes;
  private final AtomicIntegerArray readers;
  private final SpinLock writers = SpinLock.create();
  private final Sleepers waitingReaders = new Sleepers();
  private final Sleepers waitingWriter = new Sleepers();
  private volatile boolean writing;
  private volatile long writer;

  private RWSpinLock(boolean readerBiased, int stripes) {
    this.readerBiased = readerBiased;
    this.stripes = stripes;
    this.readers = new AtomicIntegerArray((stripes - 1) * SPACING + 1);
  }

  /**
   * Creates a lock at which a waiting writer holds new readers back. So writers never starve, but a
   * reader must not take the lock twice.
   */
  public static RWSpinLock create() {
    return new RWSpinLock(false, 1);
  }

  /**
   * Creates a lock for data that is hardly ever written. Readers count themselves in separate cache
   * lines and never wait for a writer that is only waiting, so they may take the lock twice. A
   * writer needs a moment without readers.
   */
  public static RWSpinLock createReaderBiased() {
    int processors = Math.min(64, Runtime.getRuntime().availableProcessors());
    return new RWSpinLock(true, 4 * Integer.highestOneBit(processors));
  }

  /**
   * Takes the lock for reading.
   *
   * @throws IllegalStateException if this thread holds it for writing
   */
  public void readLock() {
    if (!tryReadLock()) {
      if (writer == Thread.currentThread().getId()) {
        throw new IllegalStateException("this thread holds the write lock: it is not reentrant");
      }
      waitingReaders.acquire(this::tryReadLock);
    }
  }

  /** Takes the lock for reading unless a writer is in the way, and tells whether it did. */
  public boolean tryReadLock() {
    if (writing) {
      return false;
    }
    readers.getAndIncrement(stripe());
    if (!writing) {
      return true;
    }
    readUnlock();
    return false;
  }

  /**
   * Releases the lock for reading, on the thread that took it.
   *
   * @throws IllegalMonitorStateException if it is plain that this thread does not hold it
   */
  public void readUnlock() {
    int stripe = stripe();
    int before = readers.getAndDecrement(stripe);
    if (before <= 0) {
      readers.getAndIncrement(stripe);
      throw new IllegalMonitorStateException("this thread does not hold the read lock");
    } else if (before == 1) {
      waitingWriter.wakeOne();
    }
  }

  /**
   * Takes the lock for writing.
   *
   * @throws IllegalStateException if this thread holds it for writing already
   */
  public void writeLock() {
    writers.lock();
    if (readerBiased) {
      if (!tryExcludeReaders()) {
        waitingWriter.acquire(this::tryExcludeReaders);
      }
    } else {
      writing = true;
      if (!hasNoReaders()) {
        waitingWriter.acquire(this::hasNoReaders);
      }
    }
    writer = Thread.currentThread().getId();
  }

  /** Takes the lock for writing unless somebody is in the way, and tells whether it did. */
  public boolean tryWriteLock() {
    if (!writers.tryLock()) {
      return false;
    } else if (!tryExcludeReaders()) {
      writers.release();
      return false;
    }
    writer = Thread.currentThread().getId();
    return true;
  }

  /**
   * Releases the lock for writing.
   *
   * @throws IllegalMonitorStateException if this thread does not hold it
   */
  public void writeUnlock() {
    if (writer != Thread.currentThread().getId()) {
      throw new IllegalMonitorStateException("this thread does not hold the write lock");
    }
    writer = 0;
    admitReaders();
    writers.release();
  }

  /** As {@link #readLock()}, until the result is closed. */
  public ScopedLock scopedRead() {
    readLock();
    return new ScopedLock(this::readUnlock);
  }

  /** As {@link #writeLock()}, until the result is closed. */
  public ScopedLock scopedWrite() {
    writeLock();
    return new ScopedLock(this::writeUnlock);
  }

  private boolean tryExcludeReaders() {
    if (!hasNoReaders()) {
      return false;
    }
    writing = true;
    if (hasNoReaders()) {
      return true;
    }
    admitReaders();
    return false;
  }

  private void admitReaders() {
    writing = false;
    waitingReaders.wakeAll();
  }

  private boolean hasNoReaders() {
    for (int stripe = 0; stripe < stripes; stripe++) {
      if (readers.get(stripe * SPACING) != 0) {
        return false;
      }
    }
    return true;
  }

  private int stripe() {
    return ((int) Thread.currentThread().getId() & (stripes - 1)) * SPACING;
  }
}
