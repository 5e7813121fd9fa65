package dev.tenon.plugins.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The private copies of one plugin's files. A plugin is a JAR, or a folder with an optional {@code
 * lib/} and one of: a JAR, {@code classes/}, the packages themselves.
 *
 * @param main the plugin's own classes
 * @param libraries the JARs of its {@code lib/}, by name
 */
public record PluginFiles(Archive main, List<Archive> libraries) {

  /** Returns the JARs in {@code folder} and the folders in it that hold code, by name. */
  public static List<Path> discover(Path folder) throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path path : list(folder)) {
      if (isJar(path) || (Files.isDirectory(path) && holdsCode(path))) {
        found.add(path);
      }
    }
    return found;
  }

  /** Returns {@code source} if it is a file or a folder that holds code, or else nothing. */
  public static List<Path> discoverOne(Path source) {
    return Files.exists(source) && (!Files.isDirectory(source) || holdsCode(source))
        ? List.of(source)
        : List.of();
  }

  /** Copies the plugin at {@code source}. If that fails, no copy is left. */
  public static PluginFiles copy(Path source, CopyStore copies) throws IOException {
    if (Files.isRegularFile(source)) {
      return new PluginFiles(Archive.ofJar(source, copies), List.of());
    }
    if (!Files.isDirectory(source)) {
      throw new NoSuchFileException(source.toString());
    }
    List<Path> libraries = jarsIn(source.resolve("lib"));
    PluginFiles files = new PluginFiles(copyMain(source, libraries, copies), new ArrayList<>());
    try {
      for (Path library : libraries) {
        files.libraries.add(Archive.ofJar(library, copies));
      }
    } catch (IOException e) {
      files.delete();
      throw e;
    }
    return files;
  }

  private static Archive copyMain(Path source, List<Path> libraries, CopyStore copies)
      throws IOException {
    List<Path> jars = jarsIn(source);
    if (jars.size() > 1) {
      throw new IOException(
          "the folder has %d JARs: keep the plugin's there and move the others to its lib/"
              .formatted(jars.size()));
    }
    if (jars.size() == 1) {
      return Archive.ofJar(jars.get(0), copies);
    }
    Path root = Files.isDirectory(source.resolve("classes")) ? source.resolve("classes") : source;
    List<Path> files = new ArrayList<>(filesBelow(root));
    files.removeAll(libraries);
    return new ClassFolder(root, files).pack(copies);
  }

  /** Returns {@code path} if it is a file, or else all files below it, by name. */
  public static List<Path> filesBelow(Path path) throws IOException {
    try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Returns the index of the plugin's own classes. */
  public Index index(IndexCache cache) throws IOException {
    return cache.indexOf(main);
  }

  /** Returns the plugin's own archive, then its libraries. */
  public List<Archive> all() {
    List<Archive> all = new ArrayList<>(libraries);
    all.add(0, main);
    return all;
  }

  /** Returns a value that changes with the content of any file. */
  public List<String> fingerprints() {
    return all().stream().map(Archive::fingerprint).toList();
  }

  /** Deletes the copies. */
  public void delete() {
    for (Archive archive : all()) {
      archive.delete();
    }
  }

  private static boolean holdsCode(Path folder) {
    try {
      return filesBelow(folder).stream().anyMatch(f -> isJar(f) || f.toString().endsWith(".class"));
    } catch (IOException e) {
      return true; // Loading it will say what is wrong.
    }
  }

  private static List<Path> jarsIn(Path folder) throws IOException {
    return Files.isDirectory(folder)
        ? list(folder).stream().filter(path -> isJar(path) && !Files.isDirectory(path)).toList()
        : List.of();
  }

  private static boolean isJar(Path path) {
    String name = path.toString();
    return name.regionMatches(true, name.length() - 4, ".jar", 0, 4);
  }

  /** Lists what is not hidden: editors and copy tools give their unfinished files such names. */
  private static List<Path> list(Path folder) throws IOException {
    List<Path> paths = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        if (!entry.getFileName().toString().startsWith(".")) {
          paths.add(entry);
        }
      }
    }
    paths.sort(null);
    return paths;
  }
}
