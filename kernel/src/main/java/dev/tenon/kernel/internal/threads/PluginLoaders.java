package dev.tenon.kernel.internal.threads;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** The class loaders of plugins that are still in memory. Thread-safe. */
public final class PluginLoaders {
  /** Guarded by itself. */
  private static final Set<ClassLoader> ALL = Collections.newSetFromMap(new WeakHashMap<>());

  private PluginLoaders() {}

  /** Adds a loader, without keeping it in memory. */
  public static void add(ClassLoader loader) {
    synchronized (ALL) {
      ALL.add(loader);
    }
  }

  /** Finds the loader of a frame by its name, which a host keeps unique. */
  public static @Nullable ClassLoader of(StackTraceElement frame) {
    String name = frame.getClassLoaderName();
    synchronized (ALL) {
      for (ClassLoader loader : ALL) {
        if (name != null && name.equals(loader.getName())) {
          return loader;
        }
      }
    }
    return null;
  }
}
