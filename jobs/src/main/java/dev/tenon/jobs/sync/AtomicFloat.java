package dev.tenon.jobs.sync;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A {@code float} that is updated atomically. The methods have the names and memory orders of
 * {@link java.util.concurrent.atomic.AtomicLong}: sequentially consistent unless the name says
 * otherwise. Values are compared by their bits, so NaN equals itself and the two zeros differ.
 */
public final class AtomicFloat {
  private static final VarHandle VALUE = Fields.find(MethodHandles.lookup(), "value", float.class);

  private volatile float value;

  /** Creates one with an initial value. */
  public AtomicFloat(float value) {
    this.value = value;
  }

  /** Returns the value. */
  public float get() {
    return value;
  }

  /** Sets the value. */
  public void set(float value) {
    this.value = value;
  }

  /** Returns the value, in no order with other variables: a relaxed load. */
  public float getOpaque() {
    return (float) VALUE.getOpaque(this);
  }

  /** Sets the value, in no order with other variables: a relaxed store. */
  public void setOpaque(float value) {
    VALUE.setOpaque(this, value);
  }

  /** Returns the value; later reads see all that preceded its {@link #setRelease}. */
  public float getAcquire() {
    return (float) VALUE.getAcquire(this);
  }

  /** Sets the value, after all earlier writes of this thread. */
  public void setRelease(float value) {
    VALUE.setRelease(this, value);
  }

  /** Sets the value if it is {@code expected}, and tells whether it was. */
  public boolean compareAndSet(float expected, float value) {
    return VALUE.compareAndSet(this, expected, value);
  }

  /** Sets the value and returns the one before. */
  @CanIgnoreReturnValue
  public float getAndSet(float value) {
    return (float) VALUE.getAndSet(this, value);
  }

  /** Adds to the value and returns the one before. */
  @CanIgnoreReturnValue
  public float getAndAdd(float delta) {
    return (float) VALUE.getAndAdd(this, delta);
  }

  /** Adds to the value and returns the sum. */
  @CanIgnoreReturnValue
  public float addAndGet(float delta) {
    return getAndAdd(delta) + delta;
  }

  @Override
  public String toString() {
    return String.valueOf(value);
  }
}
