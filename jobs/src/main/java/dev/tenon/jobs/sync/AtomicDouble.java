package dev.tenon.jobs.sync;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A {@code double} that is updated atomically. The methods have the names and memory orders of
 * {@link java.util.concurrent.atomic.AtomicLong}: sequentially consistent unless the name says
 * otherwise. Values are compared by their bits, so NaN equals itself and the two zeros differ.
 */
public final class AtomicDouble {
  private static final VarHandle VALUE = Fields.find(MethodHandles.lookup(), "value", double.class);

  private volatile double value;

  /** Creates one with an initial value. */
  public AtomicDouble(double value) {
    this.value = value;
  }

  /** Returns the value. */
  public double get() {
    return value;
  }

  /** Sets the value. */
  public void set(double value) {
    this.value = value;
  }

  /** Returns the value, in no order with other variables: a relaxed load. */
  public double getOpaque() {
    return (double) VALUE.getOpaque(this);
  }

  /** Sets the value, in no order with other variables: a relaxed store. */
  public void setOpaque(double value) {
    VALUE.setOpaque(this, value);
  }

  /** Returns the value; later reads see all that preceded its {@link #setRelease}. */
  public double getAcquire() {
    return (double) VALUE.getAcquire(this);
  }

  /** Sets the value, after all earlier writes of this thread. */
  public void setRelease(double value) {
    VALUE.setRelease(this, value);
  }

  /** Sets the value if it is {@code expected}, and tells whether it was. */
  public boolean compareAndSet(double expected, double value) {
    return VALUE.compareAndSet(this, expected, value);
  }

  /** Sets the value and returns the one before. */
  @CanIgnoreReturnValue
  public double getAndSet(double value) {
    return (double) VALUE.getAndSet(this, value);
  }

  /** Adds to the value and returns the one before. */
  @CanIgnoreReturnValue
  public double getAndAdd(double delta) {
    return (double) VALUE.getAndAdd(this, delta);
  }

  /** Adds to the value and returns the sum. */
  @CanIgnoreReturnValue
  public double addAndGet(double delta) {
    return getAndAdd(delta) + delta;
  }

  @Override
  public String toString() {
    return String.valueOf(value);
  }
}
