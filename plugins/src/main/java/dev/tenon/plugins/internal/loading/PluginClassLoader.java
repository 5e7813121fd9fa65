package dev.tenon.plugins.internal.loading;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.internal.ContextSwitch;
import dev.tenon.plugins.internal.files.OpenArchive;
import dev.tenon.plugins.internal.files.PackageNames;
import dev.tenon.plugins.internal.files.PluginFiles;
import dev.tenon.plugins.internal.index.IndexedAnnotation;
import dev.tenon.plugins.internal.index.JarIndex;
import dev.tenon.plugins.internal.index.OwnPackages;
import dev.tenon.plugins.internal.jdk.JdkStateTracker;
import dev.tenon.plugins.internal.jdk.PluginCode;
import dev.tenon.plugins.internal.jdk.ShutdownHooks;
import dev.tenon.plugins.internal.rewrite.CallRewriter;
import dev.tenon.plugins.internal.rewrite.ExtensionRewriter;
import dev.tenon.plugins.internal.rewrite.PluginCalls;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * The class loader of one run of a plugin. Thread-safe.
 *
 * <h2>The problem</h2>
 *
 * <p>Plugins must be able to bring different versions of one library, and yet agree with the host
 * and with their dependencies on the types that they exchange. Parent-first delegation would show
 * them all of the application's libraries, and child-first would let a bundled copy of the SDK
 * replace the real one. So a class is looked up by its package, in the order that {@link
 * PluginClassPath} gives. That class answers the same question without defining anything, which
 * lets a reload check a version before it runs; its {@code find} and {@link #loadClass} must agree.
 *
 * <p>The parent is never asked. It is the system class loader only because {@code ServiceLoader}
 * walks the parents to find the JDK's own providers. This is a URLClassLoader only because class
 * path scanners ask those for their JARs.
 *
 * <h2>States</h2>
 *
 * <ul>
 *   <li><b>Running.</b> It reads private copies of the JARs, so the originals may change. It opens
 *       each on first use. As it defines a class, {@link CallRewriter} redirects the few calls that
 *       would tie the plugin to the JVM, and {@link JdkStateTracker} notes which parts of the JDK
 *       it uses.
 *   <li><b>Retired</b>, once the plugin has stopped. Its JARs are closed, but it still works and
 *       opens them again on demand. Closing it for good would fail code that is still running with
 *       a NoClassDefFoundError at some arbitrary point.
 *   <li><b>Collected.</b> A cleaner releases its files. {@link LoaderFiles} is that cleaner's
 *       action, so nothing that it reaches may refer to this loader. A loader from which no code
 *       can ask for a class releases its files as it retires.
 * </ul>
 *
 * <h2>Locking</h2>
 *
 * <p>The loader is parallel capable, and holds the lock of a class name only while it finds or
 * defines its own class of that name. Defining may load supertypes from a dependency. But plugins'
 * dependencies have no cycles, and a dependency never asks its dependents, so those locks are
 * always taken in one direction. The list of dependencies never changes, which is why reloading a
 * plugin restarts its dependents.
 *
 * <p>The search of a heap dump recognizes these loaders by the name of the field {@code lifetime}.
 */
public final class PluginClassLoader extends URLClassLoader
    implements Lifetime.Loader, ContextSwitch.Requester, PluginCalls.Receiver {
  static {
    registerAsParallelCapable();
  }

  /** The loaders of all hosts whose plugins have not stopped. */
  private static final Set<PluginClassLoader> RUNNING = ConcurrentHashMap.newKeySet();

  private final PluginClassPath classPath;
  private final List<PluginClassLoader> dependencies;
  private final boolean wantsContextInCalls;
  private final Lifetime lifetime;
  private final PluginFiles files;
  private final JarIndex index;
  private final Map<String, Class<?>> defined = new ConcurrentHashMap<>();
  // Made on first use, which for most plugins comes long after the host's start.
  private final Object partsLock = new Object();
  private @Nullable JdkStateTracker jdk;
  private @Nullable LoaderFiles loaderFiles;
  private @Nullable Set<String> extensionClasses;

  /** Whether any code exists that could ask this loader for a class: its own, or a dependent's. */
  private volatile boolean hasClients;

  /** Creates the loader and its lifetime, a child of {@code parent} called {@code id}. */
  public PluginClassLoader(
      String id,
      String name,
      PluginFiles files,
      JarIndex index,
      PluginClassPath classPath,
      List<PluginClassLoader> dependencies,
      boolean wantsContextInCalls,
      Lifetime parent) {
    super(name, new URL[0], getSystemClassLoader());
    this.classPath = classPath;
    this.dependencies = dependencies;
    this.wantsContextInCalls = wantsContextInCalls;
    this.files = files;
    this.index = index;
    this.lifetime = parent.child(id, this);
    RUNNING.add(this);
  }

  private JdkStateTracker jdk() {
    synchronized (partsLock) {
      if (jdk == null) {
        jdk = new JdkStateTracker(classPath.application());
      }
      return jdk;
    }
  }

  private LoaderFiles loaderFiles() {
    synchronized (partsLock) {
      if (loaderFiles == null) {
        loaderFiles = new LoaderFiles(classPath, new NativeLibraries(files, classPath));
      }
      return loaderFiles;
    }
  }

  @Override
  public Lifetime lifetime() {
    return lifetime;
  }

  @Override
  public boolean wantsContextInCalls() {
    return wantsContextInCalls;
  }

  /** Returns where it finds its classes. */
  public PluginClassPath classPath() {
    return classPath;
  }

  @Override
  public Path nativeFile(Path file) throws IOException {
    return loaderFiles().natives().redirect(file);
  }

  @Override
  public void shutdownHook(Thread hook) {
    shutdownHooks().add(hook);
  }

  /** Returns the shutdown hooks that its classes have added. */
  public ShutdownHooks shutdownHooks() {
    return jdk().shutdownHooks();
  }

  /** Opens the plugin's own JAR, and tells whether that worked. If not, its first use says why. */
  public boolean prepare() {
    try {
      var unusedDomain = classPath.archives().get(0).domain();
      var unusedManifest = classPath.archives().get(0).manifest();
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** Returns the classes that this loader has defined, by name, as a live view. */
  public Map<String, Class<?>> definedClasses() {
    return Collections.unmodifiableMap(defined);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    String packageName = PackageNames.ofClass(name);
    ClassLoader first = classPath.firstLoaderOf(packageName);
    Class<?> type = first == null ? null : classOrNull(first, name);
    if (type != null) {
      if (name.startsWith("java")) {
        jdk().beforeClass(name);
      }
      return type;
    }
    type = ownClass(name); // A plugin may have classes of its own below a shared package.
    for (PluginClassLoader dependency : dependencies) {
      if (type == null && dependency.classPath.exports(packageName)) {
        type = dependency.ownClass(name);
      }
    }
    if (type == null) {
      type = classOrNull(PluginClassPath.lastLoaderOf(packageName), name);
    }
    if (type == null) {
      throw new ClassNotFoundException(
          "%s (%s sees only its own JAR and lib/, what the plugins that it requires export, and"
                  .concat(" what the host shares)")
                  .formatted(name, lifetime.name())
              + adviceOnModules(name));
    }
    return type;
  }

  /** An application on the module path has only those modules of the JDK that it requires. */
  private static String adviceOnModules(String className) {
    if (!className.startsWith("java") || !PluginClassLoader.class.getModule().isNamed()) {
      return "";
    }
    return ModuleFinder.ofSystem().findAll().stream()
        .map(ModuleReference::descriptor)
        .filter(module -> module.packages().contains(PackageNames.ofClass(className)))
        .filter(module -> ModuleLayer.boot().findModule(module.name()).isEmpty())
        .map(module -> ": start the application with --add-modules " + module.name())
        .findFirst()
        .orElse("");
  }

  private static @Nullable Class<?> classOrNull(ClassLoader loader, String name) {
    try {
      return loader.loadClass(name);
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  /**
   * The JDK calls this for a package's annotations and for {@link Class#forName(Module, String)}.
   */
  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    Class<?> type = loadClass(name, false);
    if (type.getClassLoader() != this) {
      throw new ClassNotFoundException(name);
    }
    return type;
  }

  private @Nullable Class<?> ownClass(String name) throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null && loaded.getClassLoader() == this) {
        return loaded;
      }
      String path = PackageNames.pathOf(name);
      try {
        for (OpenArchive archive : classPath.archives()) {
          byte[] bytes = archive.read(path);
          if (bytes != null) {
            return define(name, bytes, archive);
          }
        }
        return null;
      } catch (IOException e) {
        throw new ClassNotFoundException(name + " of " + lifetime + ": " + e.getMessage(), e);
      }
    }
  }

  private Class<?> define(String name, byte[] stored, OpenArchive archive) throws IOException {
    noteClient();
    byte[] bytes =
        CallRewriter.mayChange(stored)
            ? CallRewriter.rewrite(stored, this, isOfLibrary(name, archive))
            : stored;
    if (wantsContextInCalls && isOfExtension(name)) {
      bytes = ExtensionRewriter.rewrite(bytes, this);
    }
    definePackage(PackageNames.ofClass(name), archive);
    Class<?> type = defineClass(name, bytes, 0, bytes.length, archive.domain());
    defined.put(name, type);
    return type;
  }

  /** Tells whether a class is an extension, or a supertype of one in the plugin's own JAR. */
  private boolean isOfExtension(String className) {
    synchronized (partsLock) {
      if (extensionClasses == null) {
        extensionClasses = new HashSet<>();
        for (IndexedAnnotation extension : index.annotations(JarIndex.EXTENSION)) {
          extensionClasses.addAll(extension.texts(JarIndex.SUPERTYPES));
        }
      }
      return extensionClasses.contains(className);
    }
  }

  private boolean isOfLibrary(String className, OpenArchive archive) {
    return archive != classPath.archives().get(0)
        || !new OwnPackages(index).hasPackage(PackageNames.ofClass(className));
  }

  private void noteClient() {
    if (defined.isEmpty()) {
      hasClients = true;
      for (PluginClassLoader dependency : dependencies) {
        dependency.hasClients = true;
      }
    }
  }

  private void definePackage(String name, OpenArchive archive) throws IOException {
    Manifest manifest =
        name.isEmpty() || getDefinedPackage(name) != null ? null : archive.manifest();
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
      // Another thread has just defined the package.
    }
  }

  @Override
  protected @Nullable String findLibrary(String name) {
    try {
      Path file = loaderFiles().natives().find(name);
      return file == null ? null : file.toAbsolutePath().toString();
    } catch (IOException e) {
      throw new UnsatisfiedLinkError("cannot copy the native library " + name + ": " + e);
    }
  }

  @Override
  public URL[] getURLs() {
    List<URL> urls = new ArrayList<>();
    for (OpenArchive archive : classPath.archives()) {
      Result.attempt(archive.archive()::location).toOptional().ifPresent(urls::add);
    }
    return urls.toArray(new URL[0]);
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

  /** The JDK calls this for {@link Module#getResourceAsStream}. */
  @Override
  public @Nullable URL findResource(String name) {
    return getResource(name);
  }

  @Override
  public Enumeration<URL> findResources(String name) throws IOException {
    return getResources(name);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    jdk().beforeListing(name);
    ClassLoader first = classPath.firstLoaderOf(PackageNames.ofResource(name));
    List<URL> urls = first == null ? new ArrayList<>() : Collections.list(first.getResources(name));
    for (OpenArchive archive : classPath.archivesFor(name)) {
      URL url = archive.urlOf(name);
      if (url != null) {
        urls.add(url);
      }
    }
    return Collections.enumeration(urls);
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    ClassLoader first = classPath.firstLoaderOf(PackageNames.ofResource(name));
    InputStream stream = first == null ? null : first.getResourceAsStream(name);
    try {
      for (OpenArchive archive : classPath.archivesFor(name)) {
        stream = stream != null ? stream : archive.stream(name);
      }
      return stream;
    } catch (IOException e) {
      return null;
    }
  }

  /**
   * Registers the JDBC drivers and ImageIO providers among these services, and returns warnings.
   */
  public List<String> registerProviders(Collection<String> services) {
    return jdk().registerProviders(this, services);
  }

  /**
   * Removes what the plugin has registered in the JDK. It may be called again, for what code that
   * was still running has put there since.
   *
   * @param done gets a description of each thing
   * @return the failures
   */
  public List<BaseError> cleanUpJdk(Consumer<String> done) {
    RUNNING.remove(this);
    if (defined.isEmpty()) {
      return List.of();
    }
    ResourceBundle.clearCache(this);
    Predicate<String> definedElsewhere =
        name -> RUNNING.stream().anyMatch(other -> other.defined.containsKey(name));
    return jdk()
        .clean(
            new PluginCode(this, definedClasses(), classPath.application(), definedElsewhere),
            done);
  }

  /**
   * Closes the JARs until running code needs them, and has the files released when this loader has
   * been collected. Returns a way to release them as soon as that is known.
   */
  public Runnable retire() {
    if (!hasClients) {
      loaderFiles().run();
      return loaderFiles();
    }
    return loaderFiles().releaseAfter(this);
  }
}
