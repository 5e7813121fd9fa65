package dev.tenon.kernel;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.Ownership.Link;
import dev.tenon.kernel.internal.threads.PluginLoaders;
import dev.tenon.kernel.internal.threads.ThreadLifetime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Owns things and closes them in reverse order when it ends. Each plugin has one.
 *
 * <p>Every thread has a {@linkplain #current() current} lifetime. Registrations, observers, queues
 * and jobs belong to the lifetime in which they were made, so ending it removes them all.
 *
 * <pre>{@code
 * try (Lifetime tool = Lifetime.create("tool")) {
 *   tool.run(() -> Classes.register(Circle.class).orThrow()).orThrow();
 * } // Circle is no longer registered
 * }</pre>
 *
 * <p>Thread-safe. No lock is held while a resource is closed.
 */
public final class Lifetime implements AutoCloseable {
  /*
   * States: alive, then ended. `lock` guards the list and the change of state, so a
   * resource is either in the list when end() empties it or is refused and closed by its adder.
   * An ended lifetime drops its class loader: hosts may keep it without harm.
   */

  private static final Lifetime ROOT = new Lifetime("application", null, null);

  /** Until some lifetime has a class loader, no plugin can be on a call stack. */
  private static volatile boolean anyPlugin;

  private final String name;
  private final @Nullable Lifetime parent;
  private final Object lock = new Object();
  private @Nullable Link newest;
  private volatile @Nullable ClassLoader contextLoader;
  private volatile @Nullable Registration inParent;
  private volatile boolean ended;

  private Lifetime(String name, @Nullable Lifetime parent, @Nullable ClassLoader contextLoader) {
    this.name = requireNonNull(name, "name");
    this.parent = parent;
    this.contextLoader = contextLoader;
  }

  /** Returns the lifetime of the application, which never ends. */
  public static Lifetime root() {
    return ROOT;
  }

  /** Returns the lifetime that this thread has entered last, or else the root. */
  public static Lifetime current() {
    Lifetime entered = ThreadLifetime.ofThisThread().lifetime;
    return entered != null ? entered : ROOT;
  }

  /** Returns the lifetime of the plugin that defined {@code type}, or else the root. */
  public static Lifetime of(Class<?> type) {
    return type.getClassLoader() instanceof Loader loader ? loader.lifetime() : ROOT;
  }

  /**
   * Returns the lifetime that should own what the caller makes. That is the current one; but a
   * plain call from the application into a plugin enters no lifetime, so if the current one is the
   * root, the nearest plugin on the call stack counts. That search takes microseconds.
   */
  public static Lifetime ofCaller() {
    Lifetime current = current();
    return current == ROOT && anyPlugin ? CallStack.nearestPlugin() : current;
  }

  /** Creates a child of {@linkplain #ofCaller() the caller's lifetime}. */
  public static Lifetime create(String name) {
    return ofCaller().child(name);
  }

  /** Creates a lifetime that ends with this one at the latest, and has its context class loader. */
  public Lifetime child(String name) {
    return attach(new Lifetime(name, this, contextLoader));
  }

  /**
   * Creates a child in which threads have {@code contextLoader} as their context class loader. For
   * hosts with class loaders of their own; see {@link Loader}.
   */
  public Lifetime child(String name, ClassLoader contextLoader) {
    anyPlugin = true;
    Lifetime child = new Lifetime(name, this, requireNonNull(contextLoader, "contextLoader"));
    if (contextLoader instanceof Loader) {
      PluginLoaders.add(contextLoader);
    }
    return attach(child);
  }

  private Lifetime attach(Lifetime child) {
    child.inParent = own(child);
    return child;
  }

  /** Returns the name under which listings and errors show this lifetime. */
  public String name() {
    return name;
  }

  /** Tells whether this lifetime has ended or is ending. */
  public boolean isEnded() {
    return ended;
  }

  /** Tells whether this is {@code other} or one of its descendants. */
  public boolean isWithin(Lifetime other) {
    return this == other || (parent != null && parent.isWithin(other));
  }

  /**
   * Closes {@code resource} when this lifetime ends. If it has ended, the resource is closed at
   * once and the registration is not active.
   *
   * @throws ResultException if the resource is closed at once, and that fails
   */
  @CanIgnoreReturnValue
  public Registration own(AutoCloseable resource) {
    return Ownership.establish(this, null, requireNonNull(resource, "resource"));
  }

  /** As {@link #own(AutoCloseable)}, until this lifetime or {@code coOwner} ends. */
  @CanIgnoreReturnValue
  public Registration own(AutoCloseable resource, Lifetime coOwner) {
    Lifetime second = coOwner == ROOT || coOwner == this ? null : requireNonNull(coOwner);
    return Ownership.establish(this, second, requireNonNull(resource, "resource"));
  }

  /**
   * Makes this lifetime end when {@code other} does, at the latest; at once if that has ended.
   *
   * @throws IllegalStateException if this is the root
   * @throws ResultException if this ends at once, and anything fails to close
   */
  public void endWith(Lifetime other) {
    checkNotRoot();
    other.own(this, this);
  }

  /** Runs {@code body} with this as the current lifetime, as {@link Result#attempt(Callable)}. */
  public <T extends @Nullable Object> Result<T> call(Callable<? extends T> body) {
    Scope scope = enter();
    try {
      return CallStack.Entered.call(body);
    } finally {
      scope.close();
    }
  }

  /**
   * As {@link #call}, without the value. A lambda that has a value comes here and not to {@link
   * #run(Action)}, so a failed {@code Result} that it returns is never dropped.
   */
  public Result<Void> run(Callable<?> body) {
    return call(body).withoutValue();
  }

  /** Runs {@code body} with this as the current lifetime, as {@link Result#attempt(Action)}. */
  public Result<Void> run(Action body) {
    Scope scope = enter();
    try {
      return CallStack.Entered.run(body);
    } finally {
      scope.close();
    }
  }

  /**
   * Makes this the current lifetime, and sets the context class loader, until the scope is closed.
   * A JDK thread that refuses another loader keeps its own. For schedulers and test fixtures;
   * elsewhere {@link #run} and {@link #call} are shorter.
   */
  public Scope enter() {
    return new Scope(ThreadLifetime.ofThisThread(), this);
  }

  /**
   * Closes all that this lifetime owns, the newest first, and goes on past failures. Only the first
   * call does so; the others return at once.
   *
   * @return every failure, in an {@link AggregatedError}
   * @throws IllegalStateException if this is the root
   */
  public Result<Void> end() {
    checkNotRoot();
    List<Ownership> resources = new ArrayList<>();
    synchronized (lock) {
      if (ended) {
        return Result.ok();
      }
      ended = true;
      while (newest != null) {
        resources.add(newest.ownership);
        remove(newest);
      }
    }
    List<BaseError> errors = new ArrayList<>();
    Scope scope = enter();
    try {
      for (Ownership resource : resources) {
        Result<Void> closed = resource.end();
        if (!closed.isOk()) {
          errors.add(closed.error());
        }
      }
    } finally {
      scope.close();
      contextLoader = null;
    }
    Registration link = inParent;
    if (link != null) {
      link.close();
    }
    return Result.failIfAny(errors).withContext("ending " + name);
  }

  /**
   * Calls {@link #end()}.
   *
   * @throws ResultException if anything failed to close
   */
  @Override
  public void close() {
    end().orThrow();
  }

  @Override
  public String toString() {
    return name;
  }

  private void checkNotRoot() {
    if (this == ROOT) {
      throw new IllegalStateException("the root lifetime never ends: create a child and end that");
    }
  }

  boolean add(Link link) {
    if (this == ROOT) {
      return true; // The root never ends, so it need not keep its resources.
    }
    synchronized (lock) {
      if (ended) {
        return false;
      }
      link.older = newest;
      if (newest != null) {
        newest.newer = link;
      }
      newest = link;
      return true;
    }
  }

  /** Does nothing if the link is not in the list. */
  void remove(Link link) {
    synchronized (lock) {
      if (link.older != null) {
        link.older.newer = link.newer;
      }
      if (link.newer != null) {
        link.newer.older = link.older;
      } else if (newest == link) {
        newest = link.older;
      }
      link.older = null;
      link.newer = null;
    }
  }

  /**
   * Implemented by a class loader whose classes belong to a lifetime, which is one made by {@link
   * #child(String, ClassLoader)}; see {@link #of(Class)}. Only a host with class loaders of its own
   * needs it.
   */
  public interface Loader {
    /**
     * Returns the lifetime of this loader's classes: always the same, quickly, and on any thread.
     */
    Lifetime lifetime();
  }

  /** The stay of one thread in a lifetime. Close scopes on their thread, innermost first. */
  public static final class Scope implements AutoCloseable {
    private final ThreadLifetime threadLifetime;
    private final @Nullable Lifetime previous;
    private final @Nullable ClassLoader previousLoader;
    private final @Nullable ClassLoader ownLoader;
    private final boolean wasBorrowed;
    private boolean closed;

    private Scope(ThreadLifetime threadLifetime, Lifetime entered) {
      Thread thread = Thread.currentThread();
      this.threadLifetime = threadLifetime;
      this.previous = threadLifetime.lifetime;
      this.previousLoader = thread.getContextClassLoader();
      this.wasBorrowed = threadLifetime.borrowed;
      ClassLoader loader = entered.contextLoader;
      this.ownLoader = wasBorrowed ? threadLifetime.ownLoader : previousLoader;
      threadLifetime.lifetime = entered;
      threadLifetime.borrowed = loader != null;
      threadLifetime.ownLoader = loader != null ? ownLoader : null;
      setContextLoader(loader != null ? loader : ownLoader);
    }

    /** Restores the lifetime and the context class loader that the thread had before. */
    @Override
    public void close() {
      if (!closed) {
        closed = true;
        threadLifetime.lifetime = previous;
        threadLifetime.borrowed = wasBorrowed;
        threadLifetime.ownLoader = wasBorrowed ? ownLoader : null;
        setContextLoader(previousLoader);
      }
    }

    private static void setContextLoader(@Nullable ClassLoader loader) {
      Thread thread = Thread.currentThread();
      if (thread.getContextClassLoader() != loader) {
        try {
          thread.setContextClassLoader(loader);
        } catch (SecurityException refused) {
          // The thread of a Cleaner refuses another loader, and must still be able to end a
          // lifetime.
        }
      }
    }
  }
}
