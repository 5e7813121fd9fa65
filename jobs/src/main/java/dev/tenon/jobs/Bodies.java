package dev.tenon.jobs;

import dev.tenon.kernel.Action;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.internal.Composed;
import dev.tenon.kernel.internal.threads.Cursor;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * The array of a {@link Batch}. It is filled under the group's lock, closed, and only then read.
 * All its elements are of the first one's kind, {@code Action} or {@code Callable}; others are
 * wrapped.
 *
 * <p>The lock would be most of the cost of a tiny job. So once one thread has filled a page alone,
 * the array is biased to it, as HotSpot once biased monitors: the thread stores a body, publishes
 * the position and checks that it still has the bias, all without a fence. Another thread that
 * needs the array takes the bias away and asks for the holder's stack trace, which the JVM can only
 * give by synchronizing with it. After that, either the position includes the holder's last body,
 * or the holder will see that the bias is gone and ask, under the lock, whether its body counts.
 */
final class Bodies {
  static final int ADDED = -1;
  static final int NOT_ADDED = -2;

  /** Pages are small enough to be born in the young generation, where stores are cheapest. */
  static final int PAGE = 1024;

  private static final VarHandle USED = Bits.handle(MethodHandles.lookup(), "used", int.class);

  final Owner owner;
  final boolean areActions;
  private final List<Object[]> fullPages = new ArrayList<>(0);
  private Object[] page = new Object[8];
  private volatile int used;
  private volatile @Nullable Thread bias;

  /** The only thread that has added, or null if several have. */
  private @Nullable Thread soleAdder = Thread.currentThread();

  // A body that is like the last one in these two has the same owner, without looking it up.
  private final Cursor adder = Cursor.ofThisThread();
  private @Nullable Object lastLifetime;
  private @Nullable Class<?> lastType;

  /** The number of bodies that count, once the array is closed. */
  private int count = Integer.MAX_VALUE;

  Bodies(Owner owner, boolean areActions) {
    this.owner = owner;
    this.areActions = areActions;
  }

  /**
   * Adds without the lock, if the array is biased to this thread and the body is like the last.
   *
   * @return {@link #ADDED}, {@link #NOT_ADDED}, or an index to ask {@link #contains} about
   */
  int tryAddBiased(Object body, boolean isAction) {
    Thread self = Thread.currentThread();
    if (bias != self) {
      return NOT_ADDED;
    }
    int slot = used;
    Object[] array = page;
    if (slot < 0
        || slot >= array.length
        || isAction != areActions
        || adder.lifetime != lastLifetime
        || (body.getClass() != lastType && !isFromLastLoader(body))) {
      return NOT_ADDED;
    }
    array[slot] = body;
    USED.setRelease(this, slot + 1);
    return bias == self ? ADDED : fullPages.size() * PAGE + slot;
  }

  private boolean isFromLastLoader(Object body) {
    return lastType != null
        && !(body instanceof Composed)
        && body.getClass().getClassLoader() == lastType.getClassLoader();
  }

  boolean contains(int index) {
    return index < count;
  }

  /** Tells whether this thread may {@link #add}; if not, the array has to be closed. */
  boolean isOpenToCaller() {
    Thread holder = bias;
    return holder == null || holder == Thread.currentThread();
  }

  void add(Object body, boolean isAction) {
    if (soleAdder != Thread.currentThread()) {
      soleAdder = null;
    }
    int slot = used;
    if (slot == PAGE) {
      fullPages.add(page);
      page = new Object[PAGE];
      slot = 0;
      bias = soleAdder;
    } else if (slot == page.length) {
      page = Arrays.copyOf(page, 2 * slot);
    }
    if (bias != null) {
      lastLifetime = adder.lifetime;
      lastType = body instanceof Composed ? null : body.getClass(); // Owners may share that class.
    }
    page[slot] = isAction == areActions ? body : new OtherKind(body);
    USED.setRelease(this, slot + 1);
  }

  void dropOwnBias() {
    if (bias == Thread.currentThread()) {
      bias = null;
    }
  }

  /** Ends the adding, and returns the number of bodies. */
  @SuppressWarnings("ReturnValueIgnored") // The stack trace is asked for its side effect.
  int close() {
    Thread holder = bias;
    bias = null;
    soleAdder = null;
    if (holder != null && holder != Thread.currentThread()) {
      holder.getStackTrace();
    }
    count = fullPages.size() * PAGE + used;
    return count;
  }

  int count() {
    return count;
  }

  /** Returns the page in which the body at {@code index} has the slot {@code index % PAGE}. */
  Object[] pageOf(int index) {
    return index / PAGE < fullPages.size() ? fullPages.get(index / PAGE) : page;
  }

  @Nullable Object call(Object element) throws Exception {
    if (areActions) {
      ((Action) element).run();
      return null;
    }
    return ((Callable<?>) element).call();
  }

  static Object unwrap(Object element) {
    return element instanceof OtherKind other ? other.body : element;
  }

  /** A {@code Callable} among actions, or an {@code Action} among callables. */
  private record OtherKind(Object body) implements Action, Callable<@Nullable Object> {
    @Override
    public void run() throws Exception {
      if (((Callable<?>) body).call() instanceof Result<?> result) {
        result.orThrow();
      }
    }

    @Override
    public @Nullable Object call() throws Exception {
      ((Action) body).run();
      return null;
    }
  }
}
