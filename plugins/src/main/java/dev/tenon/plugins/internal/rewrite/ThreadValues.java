package dev.tenon.plugins.internal.rewrite;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The values of one thread-local, kept in a way that does not hold their plugin in memory.
 *
 * <p>With the JDK's ThreadLocal, a thread holds its value, the value holds its class, and that
 * class's loader holds the ThreadLocal. So one call on a long-lived thread pins a plugin, and only
 * that thread could undo it. Here this object holds the values, and each thread only a weak handle
 * to its own. A value lives while both this object and the thread do, so nothing is ever taken from
 * running code. A cleaner drops the values of threads that have ended.
 *
 * @param <T> the type of the values
 */
final class ThreadValues<T extends @Nullable Object> {
  private static final Cleaner CLEANER = Cleaner.create();

  /** The value of one thread. Once that thread has started, no other touches it. */
  static final class Cell<T extends @Nullable Object> {
    private final Set<Cell<T>> owner;
    private boolean isSet;
    private @Nullable T value;

    private Cell(Set<Cell<T>> owner) {
      this.owner = owner;
    }

    boolean isSet() {
      return isSet;
    }

    @SuppressWarnings("NullAway") // A cell that is set holds a T.
    T get() {
      return value;
    }

    void set(T value) {
      this.value = value;
      isSet = true;
    }

    /** The cell stays, because code that removes a value usually sets another soon. */
    void clear() {
      value = null;
      isSet = false;
    }
  }

  /** A weak reference to a cell, and the cleaner's action that removes the cell from its owner. */
  private static final class Link<T extends @Nullable Object> extends WeakReference<Cell<T>>
      implements Runnable {
    Link(Cell<T> cell) {
      super(cell);
    }

    @Override
    public void run() {
      Cell<T> cell = get();
      if (cell != null) {
        cell.owner.remove(cell);
      }
    }
  }

  /**
   * Only the thread refers to its handle, so the cleaner runs the link once the thread has ended.
   */
  private record Handle<T extends @Nullable Object>(Link<T> link) {}

  @SuppressWarnings("ThreadLocalUsage") // It lives exactly as long as this one.
  private final ThreadLocal<@Nullable Handle<T>> handles;

  private final Set<Cell<T>> cells = ConcurrentHashMap.newKeySet();

  /** Creates values that a new thread starts without. */
  ThreadValues() {
    handles = new ThreadLocal<>();
  }

  /** Creates values that a new thread gets from its creator, by way of {@code childValue}. */
  ThreadValues(UnaryOperator<T> childValue) {
    handles =
        new InheritableThreadLocal<@Nullable Handle<T>>() {
          @Override
          protected @Nullable Handle<T> childValue(@Nullable Handle<T> ofParent) {
            Cell<T> parent = cellOf(ofParent);
            if (parent == null || !parent.isSet) {
              return null;
            }
            T value = childValue.apply(parent.get());
            Cell<T> child = new Cell<>(cells);
            child.set(value);
            return add(child);
          }
        };
  }

  /** Returns the calling thread's cell. */
  Cell<T> cell() {
    try {
      Cell<T> cell = cellOf(handles.get());
      if (cell == null) {
        cell = new Cell<>(cells);
        handles.set(add(cell));
      }
      return cell;
    } finally {
      Reference.reachabilityFence(this); // Until here, only this object may hold the cell.
    }
  }

  private @Nullable Cell<T> cellOf(@Nullable Handle<T> handle) {
    return handle == null ? null : handle.link.get();
  }

  private Handle<T> add(Cell<T> cell) {
    cells.add(cell);
    Handle<T> handle = new Handle<>(new Link<>(cell));
    CLEANER.register(handle, handle.link);
    return handle;
  }
}
