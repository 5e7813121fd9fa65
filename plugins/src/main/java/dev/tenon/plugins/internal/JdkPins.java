package dev.tenon.plugins.internal;

/** Keeps the JDK from holding on to the first plugin that uses one of its parts. */
final class JdkPins {
  private JdkPins() {}

  /** Called before a plugin gets a class of the JDK. */
  static void prevent(String packageName) {
    if (packageName.startsWith("javax.imageio")) {
      // Its set-up stores the context class loader for good, in AWT's application context.
      Thread thread = Thread.currentThread();
      ClassLoader before = thread.getContextClassLoader();
      thread.setContextClassLoader(JdkPins.class.getClassLoader());
      try {
        Class.forName("javax.imageio.ImageIO", true, ClassLoader.getSystemClassLoader());
      } catch (ClassNotFoundException | LinkageError e) {
        // The plugin is about to get the same failure.
      } finally {
        thread.setContextClassLoader(before);
      }
    }
  }
}
