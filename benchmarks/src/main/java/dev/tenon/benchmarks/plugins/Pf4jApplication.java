package dev.tenon.benchmarks.plugins;

import dev.tenon.benchmarks.plugins.api.Pf4jPart;
import java.nio.file.Path;
import org.pf4j.JarPluginManager;
import org.pf4j.PluginManager;
import org.pf4j.PluginWrapper;

/** Does with PF4J what {@link TenonApplication} does. */
public final class Pf4jApplication {
  private Pf4jApplication() {}

  /** Takes the folder, and the name of a {@link Stage}. */
  public static void main(String[] arguments) {
    PluginManager manager = new JarPluginManager(Path.of(arguments[0]));
    manager.loadPlugins();
    manager.startPlugins();
    long sum = manager.getStartedPlugins().size();
    if (arguments[1].equals("LISTED")) {
      for (PluginWrapper plugin : manager.getStartedPlugins()) {
        sum += manager.getExtensionClassNames(plugin.getPluginId()).size();
      }
    } else if (arguments[1].equals("CREATED")) {
      for (Pf4jPart part : manager.getExtensions(Pf4jPart.class)) {
        sum += part.number();
      }
    }
    System.out.println(sum);
  }
}
