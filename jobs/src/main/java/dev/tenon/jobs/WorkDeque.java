package dev.tenon.jobs;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A Chase-Lev deque: its owner pushes and pops at the top, and any thread steals at the base.
 *
 * <p>The entries are {@code [base, top)}. A thief wins one by advancing {@code base}. The owner
 * lowers {@code top}, fences, and reads {@code base}; only for the last entry must it race the
 * thieves. Indices wrap around, so they are compared by difference. Whoever wins an entry clears
 * its slot, and an object is never pushed twice, so a late clearing cannot hit a newer entry.
 */
final class WorkDeque<E> {
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final VarHandle BASE = Bits.handle(MethodHandles.lookup(), "base", int.class);
  private static final VarHandle TOP = Bits.handle(MethodHandles.lookup(), "top", int.class);

  private final int initialCapacity;
  private volatile @Nullable Object[] slots;
  private volatile int base;
  private volatile int top;

  /** The capacity is a power of two. */
  WorkDeque(int initialCapacity) {
    this.initialCapacity = initialCapacity;
    slots = new Object[initialCapacity];
  }

  /** Owner only. Publishes with release order: fence before reading whether anybody sleeps. */
  void push(E entry) {
    int index = top;
    @Nullable Object[] array = slots;
    if (index - base >= array.length - 1) {
      array = moveTo(2 * array.length);
    }
    array[index & (array.length - 1)] = entry;
    TOP.setRelease(this, index + 1);
  }

  private @Nullable Object[] moveTo(int capacity) {
    @Nullable Object[] old = slots;
    @Nullable Object[] array = new Object[capacity];
    int from = base;
    for (int i = from; i != top; i++) {
      array[i & (capacity - 1)] = old[i & (old.length - 1)];
    }
    slots = array;
    for (int i = from, stolen = base; i != stolen; i++) {
      array[i & (capacity - 1)] = null; // Its thief may have cleared only the old array.
    }
    return array;
  }

  /** Owner only. Gives back the memory of a burst, if the deque is empty. */
  void shrink() {
    if (slots.length > initialCapacity && isEmpty()) {
      slots = new Object[initialCapacity];
    }
  }

  /** Owner only. Returns the newest entry, which a thief may be taking, or null. */
  @Nullable E peek() {
    return at(slots, top - 1);
  }

  /** Owner only. */
  @Nullable E pop() {
    if (isEmpty()) {
      return null;
    }
    beginPop();
    VarHandle.fullFence();
    return endPop();
  }

  /** Owner only. The first half of a pop, for a caller that has a full fence to make anyway. */
  void beginPop() {
    TOP.setRelease(this, top - 1);
  }

  /** Owner only. The second half, after the fence. */
  @CanIgnoreReturnValue
  @Nullable E endPop() {
    int index = top;
    int first = base;
    if (index - first <= 0) {
      boolean won = index == first && BASE.compareAndSet(this, first, first + 1);
      TOP.setRelease(this, index + 1);
      if (!won) {
        return null;
      }
    }
    @Nullable Object[] array = slots;
    E entry = at(array, index);
    array[index & (array.length - 1)] = null;
    return entry;
  }

  /** Any thread. Returns the oldest entry, or null if there is none. */
  @Nullable E steal() {
    while (true) {
      int first = base;
      if (top - first <= 0) {
        return null;
      }
      E entry = at(slots, first);
      if (entry != null && BASE.compareAndSet(this, first, first + 1)) {
        @Nullable Object[] array = slots;
        SLOT.compareAndSet(array, first & (array.length - 1), entry, null);
        return entry;
      }
    }
  }

  boolean isEmpty() {
    int first = base;
    return top - first <= 0;
  }

  /** Any thread. Returns the entries, oldest first, as far as a racing reader can tell. */
  List<E> snapshot() {
    List<E> entries = new ArrayList<>();
    int first = base;
    int end = top;
    @Nullable Object[] array = slots;
    for (int i = first; end - i > 0 && i - first < array.length; i++) {
      E entry = at(array, i);
      if (entry != null) {
        entries.add(entry);
      }
    }
    return entries;
  }

  /** Any thread. Replaces the entries that are {@code dead}, so that they can be collected. */
  void replaceAll(Predicate<E> dead, Supplier<E> filler) {
    @Nullable Object[] array = slots;
    for (int i = 0; i < array.length; i++) {
      E entry = at(array, i);
      if (entry != null && dead.test(entry)) {
        SLOT.compareAndSet(array, i, entry, filler.get());
      }
    }
  }

  @SuppressWarnings("unchecked") // Only an E is ever stored.
  private @Nullable E at(@Nullable Object[] array, int index) {
    return (E) SLOT.getAcquire(array, index & (array.length - 1));
  }
}
