package dev.tenon.plugins.internal;

import dev.tenon.kernel.Lifetime;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * The class loader of one plugin. It looks for a class or resource in this order, and nowhere else:
 *
 * <ol>
 *   <li>the JDK, the SDK and the packages that the host shares
 *   <li>the plugin's own JAR, then its libraries
 *   <li>what its direct dependencies export
 *   <li>the SDK's JSpecify annotations
 * </ol>
 *
 * <p>Its parent is never asked. It is the system class loader only because {@code ServiceLoader}
 * walks the parents to find the JDK's own providers. Thread-safe.
 */
public final class PluginLoader extends ClassLoader implements Lifetime.Loader {
  static {
    registerAsParallelCapable();
  }

  /** A class of each JAR of the SDK. */
  public static final List<String> SDK_MARKERS =
      List.of(
          "dev.tenon.kernel.Id",
          "dev.tenon.registries.Registry",
          "dev.tenon.jobs.JobRef",
          "dev.tenon.serialization.Documents",
          Index.PLUGIN);

  /** Documents read these annotations, and the JVM drops one whose class it cannot find. */
  private static final String NULLNESS = "org.jspecify.annotations";

  private static final ClassLoader SDK = PluginLoader.class.getClassLoader();

  private final Shared shared;
  private final Exports exports;
  private final Lifetime lifetime;
  private final Set<String> defined = ConcurrentHashMap.newKeySet();
  private volatile List<OpenArchive> archives;
  private volatile List<PluginLoader> dependencies;

  /** What a plugin gets from the host's class loader. */
  public record Shared(ClassLoader loader, List<Exports> packages) {}

  /** What dependents see: the {@code packages}, and all within the {@code roots}. */
  public record Exports(Set<String> packages, List<String> roots) {
    boolean contains(String name) {
      return packages.contains(name) || Packages.isWithin(name, roots);
    }
  }

  /** Creates the loader and its lifetime, a child of {@code parent} called {@code id}. */
  public PluginLoader(
      String id,
      String name,
      PluginFiles files,
      Shared shared,
      Exports exports,
      List<PluginLoader> dependencies,
      Lifetime parent) {
    super(name, getSystemClassLoader());
    List<OpenArchive> all = new ArrayList<>();
    for (Archive archive : files.all()) {
      all.add(new OpenArchive(archive));
    }
    this.archives = all;
    this.shared = shared;
    this.exports = exports;
    this.dependencies = dependencies;
    this.lifetime = parent.child(id, this);
  }

  @Override
  public Lifetime lifetime() {
    return lifetime;
  }

  /** Opens the plugin's own JAR, and tells whether that worked. If not, its first use says why. */
  public boolean prepare() {
    try {
      var unused = archives.get(0).domain();
      archives.get(0).jar().getManifest();
      return true;
    } catch (IOException | IllegalStateException e) {
      return false;
    }
  }

  /** Returns the names of the classes that this loader has defined, as a live view. */
  public Set<String> definedClasses() {
    return Collections.unmodifiableSet(defined);
  }

  /** Returns the names of the classes in the plugin's own JAR, without a copy of the SDK. */
  public List<String> ownClasses() throws IOException {
    List<String> names = new ArrayList<>();
    for (JarEntry entry : Archive.classesIn(archives.get(0).jar())) {
      String path = entry.getName();
      if (!Packages.isSdk(Packages.ofResource(path))) {
        names.add(path.substring(0, path.length() - ".class".length()).replace('/', '.'));
      }
    }
    return names;
  }

  /**
   * Stops using the libraries that hold one of these classes, and returns them. It opens every
   * library, so a damaged one shows here.
   */
  public List<Archive> dropLibrariesWith(List<String> classNames) throws IOException {
    List<OpenArchive> kept = new ArrayList<>(archives);
    List<Archive> dropped = new ArrayList<>();
    for (OpenArchive library : archives.subList(1, archives.size())) {
      JarFile jar = library.jar();
      if (classNames.stream().anyMatch(name -> jar.getEntry(pathOf(name)) != null)) {
        library.close();
        kept.remove(library);
        dropped.add(library.archive());
      }
    }
    archives = kept;
    return dropped;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    String packageName = Packages.ofClass(name);
    ClassLoader outer = outerLoaderOf(packageName);
    if (outer != null) {
      JdkPins.prevent(packageName);
      try {
        return outer.loadClass(name);
      } catch (ClassNotFoundException e) {
        // A plugin may have classes of its own below a shared package.
      }
    }
    Class<?> type = ownClass(name);
    for (PluginLoader dependency : dependencies) {
      if (type == null && dependency.exports.contains(packageName)) {
        type = dependency.ownClass(name);
      }
    }
    if (type == null && packageName.equals(NULLNESS)) {
      return SDK.loadClass(name);
    }
    if (type == null) {
      throw new ClassNotFoundException(
          "%s (%s sees only its own JAR and lib/, what the plugins that it requires export, and"
              .concat(" what the host shares)")
              .formatted(name, lifetime.name()));
    }
    return type;
  }

  /** A package's annotations and {@link Class#forName(Module, String)} come this way. */
  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    Class<?> type = loadClass(name, false);
    if (type.getClassLoader() != this) {
      throw new ClassNotFoundException(name);
    }
    return type;
  }

  private @Nullable ClassLoader outerLoaderOf(String packageName) {
    if (Packages.isSdk(packageName)) {
      return SDK;
    }
    for (Exports each : shared.packages()) {
      if (each.contains(packageName)) {
        return shared.loader();
      }
    }
    return Packages.isJdk(packageName) ? getSystemClassLoader() : null;
  }

  private @Nullable Class<?> ownClass(String name) throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null && loaded.getClassLoader() == this) {
        return loaded;
      }
      String path = pathOf(name);
      try {
        for (OpenArchive archive : archives) {
          JarFile jar = archive.jar();
          JarEntry entry = jar.getJarEntry(path);
          if (entry != null) {
            byte[] bytes = Archive.read(jar, entry);
            definePackage(Packages.ofClass(name), jar);
            Class<?> type = defineClass(name, bytes, 0, bytes.length, archive.domain());
            defined.add(name);
            return type;
          }
        }
        return null;
      } catch (IOException | IllegalStateException e) {
        throw new ClassNotFoundException(name + " of " + lifetime + ": " + e.getMessage(), e);
      }
    }
  }

  private void definePackage(String name, JarFile jar) throws IOException {
    Manifest manifest =
        name.isEmpty() || getDefinedPackage(name) != null ? null : jar.getManifest();
    if (manifest == null) {
      return;
    }
    Attributes values = manifest.getMainAttributes();
    Attributes section =
        manifest.getEntries().isEmpty()
            ? null
            : manifest.getAttributes(name.replace('.', '/').concat("/"));
    if (section != null) {
      values = new Attributes(values);
      values.putAll(section);
    }
    try {
      definePackage(
          name,
          values.getValue(Attributes.Name.SPECIFICATION_TITLE),
          values.getValue(Attributes.Name.SPECIFICATION_VERSION),
          values.getValue(Attributes.Name.SPECIFICATION_VENDOR),
          values.getValue(Attributes.Name.IMPLEMENTATION_TITLE),
          values.getValue(Attributes.Name.IMPLEMENTATION_VERSION),
          values.getValue(Attributes.Name.IMPLEMENTATION_VENDOR),
          null);
    } catch (IllegalArgumentException e) {
      // Another thread was first.
    }
  }

  private static String pathOf(String className) {
    return className.replace('.', '/').concat(".class");
  }

  @Override
  public @Nullable URL getResource(String name) {
    try {
      Enumeration<URL> all = getResources(name);
      return all.hasMoreElements() ? all.nextElement() : null;
    } catch (IOException e) {
      return null;
    }
  }

  /** {@link Module#getResourceAsStream} comes this way. */
  @Override
  protected @Nullable URL findResource(String name) {
    return getResource(name);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    ClassLoader outer = outerLoaderOf(Packages.ofResource(name));
    List<URL> urls = outer == null ? new ArrayList<>() : Collections.list(outer.getResources(name));
    for (OpenArchive archive : archivesFor(name)) {
      JarEntry entry = archive.jar().getJarEntry(name);
      if (entry != null) {
        urls.add(archive.urlOf(entry.getRealName()));
      }
    }
    return Collections.enumeration(urls);
  }

  /** Reads from the open JAR, so that unloading closes a stream that the plugin forgot. */
  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    ClassLoader outer = outerLoaderOf(Packages.ofResource(name));
    InputStream fromHost = outer == null ? null : outer.getResourceAsStream(name);
    if (fromHost != null) {
      return fromHost;
    }
    try {
      for (OpenArchive archive : archivesFor(name)) {
        JarFile jar = archive.jar();
        JarEntry entry = jar.getJarEntry(name);
        if (entry != null) {
          return jar.getInputStream(entry);
        }
      }
      return null;
    } catch (IOException e) {
      return null;
    }
  }

  private List<OpenArchive> archivesFor(String resource) {
    List<OpenArchive> visible = new ArrayList<>(archives);
    String packageName = Packages.ofResource(resource);
    for (PluginLoader dependency : dependencies) {
      if (dependency.exports.contains(packageName)) {
        visible.addAll(dependency.archives);
      }
    }
    return visible;
  }

  /** Closes the JARs. Classes that were loaded go on working, and no further one loads. */
  public void close() throws IOException {
    dependencies = List.of();
    if (!defined.isEmpty()) {
      ResourceBundle.clearCache(this);
    }
    for (OpenArchive archive : archives) {
      archive.close();
    }
  }
}
