package dev.tenon.benchmarks.plugins;

import dev.tenon.benchmarks.plugins.api.Part;
import dev.tenon.kernel.objects.ObjectClass;
import dev.tenon.plugins.PluginHost;
import dev.tenon.registries.Classes;
import java.nio.file.Path;

/** Starts the plugins in a folder, perhaps creates their objects, and prints a checksum. */
public final class TenonApplication {
  private TenonApplication() {}

  /** Takes the folder, the name of a {@link Stage}, and the cache's folder. */
  public static void main(String[] arguments) {
    try (PluginHost host =
        PluginHost.builder()
            .share(Part.class.getPackageName())
            .cache(Path.of(arguments[2]))
            .build()) {
      host.loadAll(Path.of(arguments[0])).orThrow();
      long sum = host.plugins().size();
      if (!arguments[1].equals("READY")) {
        boolean create = arguments[1].equals("CREATED");
        for (ObjectClass type : Classes.registry().values()) {
          if (type.id().toString().startsWith("generated.")) {
            sum += create ? type.create(Part.class).orThrow().number() : 1;
          }
        }
      }
      System.out.println(sum);
    }
  }
}
