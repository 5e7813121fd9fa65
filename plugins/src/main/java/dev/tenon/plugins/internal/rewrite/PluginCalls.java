package dev.tenon.plugins.internal.rewrite;

import dev.tenon.kernel.internal.ContextSwitch;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The methods whose calls the rewriters insert into a plugin's code. Those for {@link CallRewriter}
 * receive the argument of a JDK method, and return the argument to pass in its place.
 */
public final class PluginCalls {
  /** The class loader of such code. */
  public interface Receiver {
    /** Returns the file to load in place of a native library's, whose path is absolute. */
    Path nativeFile(Path file) throws IOException;

    /** Takes note of a shutdown hook that is about to be added. */
    void shutdownHook(Thread hook);
  }

  private PluginCalls() {}

  /** Lets the classes of {@code loader} reach this package, also on the module path. */
  static void exportTo(ClassLoader loader) {
    Class<?> own = PluginCalls.class;
    own.getModule().addExports(own.getPackageName(), loader.getUnnamedModule());
  }

  /**
   * Makes the caller's loader the context class loader, and returns what undoes that. Returns null
   * if the thread has that loader already, or refuses it.
   */
  public static @Nullable Runnable enterContext(Class<?> caller) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    ContextSwitch entered = ContextSwitch.enter(caller);
    return thread.getContextClassLoader() == before ? null : entered::leave;
  }

  /** Gets the argument of {@code System.load}. */
  public static String nativeFile(String file, Class<?> caller) {
    try {
      return caller.getClassLoader() instanceof Receiver loader && Path.of(file).isAbsolute()
          ? loader.nativeFile(Path.of(file)).toString()
          : file;
    } catch (IOException | InvalidPathException e) {
      throw new UnsatisfiedLinkError("cannot copy " + file + ": " + e);
    }
  }

  /** Gets the argument of {@code Runtime.addShutdownHook}. */
  public static Thread shutdownHook(Thread hook, Class<?> caller) {
    if (caller.getClassLoader() instanceof Receiver loader) {
      loader.shutdownHook(hook);
    }
    return hook;
  }
}
