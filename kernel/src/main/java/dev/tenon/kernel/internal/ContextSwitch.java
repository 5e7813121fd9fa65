package dev.tenon.kernel.internal;

import dev.tenon.kernel.internal.threads.ThreadLifetime;
import org.jspecify.annotations.Nullable;

/**
 * Makes a component's class loader the thread's context class loader for one call. Libraries find
 * their providers through that loader. Generated forwarders call this around the components whose
 * loader is a {@link Requester}, and so do the extensions of such a loader; other components keep
 * the cost of a plain call. Only the thread that made an instance may use it.
 */
public final class ContextSwitch {
  private static final ContextSwitch NONE = new ContextSwitch(null, null, false);

  /** A class loader that may want to be the context class loader in calls of its components. */
  public interface Requester {
    /** Tells whether it does. The answer never changes. */
    boolean wantsContextInCalls();
  }

  private final @Nullable ThreadLifetime threadLifetime;
  private final @Nullable ClassLoader previous;
  private final boolean wasBorrowed;

  private ContextSwitch(
      @Nullable ThreadLifetime threadLifetime,
      @Nullable ClassLoader previous,
      boolean wasBorrowed) {
    this.threadLifetime = threadLifetime;
    this.previous = previous;
    this.wasBorrowed = wasBorrowed;
  }

  /** Tells whether calls of this component need the switch. */
  public static boolean isWantedBy(Class<?> component) {
    return component.getClassLoader() instanceof Requester loader && loader.wantsContextInCalls();
  }

  /** Switches to the loader of {@code component}, until {@link #leave}. */
  public static ContextSwitch enter(Class<?> component) {
    Thread thread = Thread.currentThread();
    ClassLoader previous = thread.getContextClassLoader();
    ClassLoader wanted = component.getClassLoader();
    if (previous == wanted) {
      return NONE;
    }
    try {
      thread.setContextClassLoader(wanted);
    } catch (SecurityException refused) {
      return NONE; // Some threads of the JDK refuse another loader.
    }
    // A lifetime that is entered during the call must find the thread's own loader.
    ThreadLifetime threadLifetime = ThreadLifetime.ofThisThread();
    ContextSwitch undo = new ContextSwitch(threadLifetime, previous, threadLifetime.borrowed);
    if (!threadLifetime.borrowed) {
      threadLifetime.borrowed = true;
      threadLifetime.ownLoader = previous;
    }
    return undo;
  }

  /** Gives the thread back the loader that it had. */
  public void leave() {
    if (threadLifetime != null) {
      if (!wasBorrowed) {
        threadLifetime.borrowed = false;
        threadLifetime.ownLoader = null;
      }
      Thread.currentThread().setContextClassLoader(previous);
    }
  }
}
