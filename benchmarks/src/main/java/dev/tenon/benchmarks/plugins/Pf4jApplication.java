package dev.tenon.benchmarks.plugins;

import dev.tenon.benchmarks.plugins.api.Pf4jPart;
import java.nio.file.Path;
import org.pf4j.JarPluginManager;
import org.pf4j.PluginManager;

/** Does with PF4J what {@link TenonApplication} does. */
public final class Pf4jApplication {
  private Pf4jApplication() {}

  /** Takes the folder, and {@code ready} or {@code create}. */
  public static void main(String[] arguments) {
    PluginManager manager = new JarPluginManager(Path.of(arguments[0]));
    manager.loadPlugins();
    manager.startPlugins();
    long sum = manager.getStartedPlugins().size();
    if (arguments[1].equals("create")) {
      for (Pf4jPart part : manager.getExtensions(Pf4jPart.class)) {
        sum += part.number();
      }
    }
    System.out.println(sum);
  }
}
