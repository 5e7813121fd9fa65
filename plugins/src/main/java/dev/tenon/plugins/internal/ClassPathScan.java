package dev.tenon.plugins.internal;

import io.github.classgraph.ClassGraph;
import io.github.classgraph.Resource;
import io.github.classgraph.ScanResult;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the plugins among the application's own classes, on the class path or the module path. */
public final class ClassPathScan {
  private ClassPathScan() {}

  /** A plugin, and the JAR or folder that has its {@code @Plugin} class. */
  public record Found(Path source, Index index) {}

  private record ClassFile(Path source, ByteBuffer bytes) {}

  /**
   * Returns the plugins in {@code root} and below. A class belongs to the plugin whose package is
   * the nearest one above it.
   */
  public static List<Found> scan(ClassLoader loader, String root) throws IOException {
    Map<String, ClassFile> files = read(loader, root);
    Indexer everything = new Indexer();
    for (Map.Entry<String, ClassFile> file : files.entrySet()) {
      everything.add(file.getKey(), file.getValue().bytes().array().clone());
    }
    TreeMap<String, Indexer> indexers = new TreeMap<>();
    Map<String, Path> sources = new TreeMap<>();
    for (Mark plugin : everything.finish().marks(Index.PLUGIN)) {
      indexers.put(Packages.ofClass(plugin.className()), new Indexer());
    }
    for (Map.Entry<String, ClassFile> file : files.entrySet()) {
      String packageName = Packages.ofResource(file.getKey());
      for (Map.Entry<String, Indexer> owner : indexers.descendingMap().entrySet()) {
        if (Packages.isWithin(packageName, owner.getKey())) {
          owner.getValue().add(file.getKey(), file.getValue().bytes().array());
          sources.putIfAbsent(owner.getKey(), file.getValue().source());
          break;
        }
      }
    }
    List<Found> found = new ArrayList<>();
    indexers.forEach(
        (name, indexer) ->
            found.add(new Found(sources.getOrDefault(name, Path.of(name)), indexer.finish())));
    return found;
  }

  private static Map<String, ClassFile> read(ClassLoader loader, String root) throws IOException {
    Map<String, ClassFile> files = new TreeMap<>();
    try (ScanResult scan =
        new ClassGraph().addClassLoader(loader).acceptPaths(root.replace('.', '/')).scan(1)) {
      for (Resource resource : scan.getAllResources()) {
        String path = resource.getPath();
        if (Archive.isClass(path) && !files.containsKey(path) && loader.getResource(path) != null) {
          File element = resource.getClasspathElementFile();
          files.put(
              path,
              new ClassFile(
                  element == null ? Path.of(root) : element.toPath(),
                  ByteBuffer.wrap(resource.load())));
        }
      }
    }
    return files;
  }
}
