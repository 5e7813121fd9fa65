package dev.tenon.jobs.internal.support;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.internal.threads.PluginLoaders;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Maps the error of a failed job back to the exception that the job threw. Thread-safe.
 *
 * <p>An exception keeps every class of its stack trace in memory. So it is kept only as long as its
 * error is, and is dropped when a plugin that has a class in it ends.
 */
public final class ThrownExceptions {
  private static final Map<Key, Entry> ALL = new ConcurrentHashMap<>();
  private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();

  /** The plugins whose end will drop their exceptions. */
  private static final Set<Lifetime> WATCHED = ConcurrentHashMap.newKeySet();

  private record Entry(Throwable thrown, Set<Lifetime> plugins) {}

  /**
   * A weak key that compares by identity, because equal errors may come from different exceptions.
   * It refers to the error's stack trace if there is one, since that object stays the same when a
   * context is added to the error.
   */
  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(BaseError error, @Nullable ReferenceQueue<Object> queue) {
      super(error.stackTrace().isEmpty() ? error : error.stackTrace(), queue);
      this.hash = System.identityHashCode(get());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other || (other instanceof Key key && !refersTo(null) && refersTo(key.get()));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private ThrownExceptions() {}

  public static BaseError toError(Throwable thrown) {
    BaseError error = BaseError.from(thrown);
    if (!(thrown instanceof ResultException)) { // A ResultException only passes an older error on.
      keep(error, thrown);
    }
    return error;
  }

  /** As {@link Result#attempt(Callable)}, and keeps what {@code body} throws. */
  public static <T extends @Nullable Object> Result<T> attempt(Callable<? extends T> body) {
    @Nullable Exception[] thrown = new Exception[1];
    Result<T> outcome =
        Result.attempt(
            () -> {
              try {
                return body.call();
              } catch (Exception e) {
                thrown[0] = e;
                throw e;
              }
            });
    Exception own = thrown[0];
    if (own != null && !(own instanceof ResultException)) {
      keep(outcome.error(), own);
    }
    return outcome;
  }

  public static Optional<Throwable> of(BaseError error) {
    return Optional.ofNullable(ALL.get(new Key(error, null))).map(Entry::thrown);
  }

  private static void keep(BaseError error, Throwable thrown) {
    for (Object dead = COLLECTED.poll(); dead != null; dead = COLLECTED.poll()) {
      ALL.remove(dead);
    }
    Set<Lifetime> plugins = pluginsIn(thrown);
    Key key = new Key(error, COLLECTED);
    ALL.put(key, new Entry(thrown, plugins));
    for (Lifetime plugin : plugins) {
      if (WATCHED.add(plugin)) {
        plugin.own(() -> drop(plugin));
      } else if (plugin.isEnded()) {
        ALL.remove(key);
      }
    }
  }

  private static void drop(Lifetime plugin) {
    WATCHED.remove(plugin);
    ALL.values().removeIf(kept -> kept.plugins.contains(plugin));
  }

  private static Set<Lifetime> pluginsIn(Throwable first) {
    Set<Lifetime> plugins = new HashSet<>();
    Set<@Nullable String> loaders = new HashSet<>();
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Throwable> toVisit = new ArrayDeque<>(List.of(first));
    for (Throwable thrown = toVisit.poll(); thrown != null; thrown = toVisit.poll()) {
      if (seen.add(thrown)) {
        plugins.add(Lifetime.of(thrown.getClass()));
        for (StackTraceElement frame : thrown.getStackTrace()) {
          if (loaders.add(frame.getClassLoaderName())
              && PluginLoaders.of(frame) instanceof Lifetime.Loader loader) {
            plugins.add(loader.lifetime());
          }
        }
        Optional.ofNullable(thrown.getCause()).ifPresent(toVisit::add);
        toVisit.addAll(Arrays.asList(thrown.getSuppressed()));
      }
    }
    plugins.remove(Lifetime.root());
    return plugins;
  }
}
