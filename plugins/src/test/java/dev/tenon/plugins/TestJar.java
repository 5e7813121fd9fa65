package dev.tenon.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.jobs.JobRef;
import dev.tenon.kernel.Id;
import dev.tenon.registries.Classes;
import dev.tenon.serialization.Documents;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** A real JAR for a test, compiled from source with javac. */
public final class TestJar {
  private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
  private static final StandardJavaFileManager FILES =
      JAVAC.getStandardFileManager(null, null, UTF_8);
  private static final Pattern TYPE = Pattern.compile("(?:class|interface|record|enum) (\\w+)");
  private static final String IMPORTS =
      """
      import dev.tenon.kernel.*; import dev.tenon.registries.*; import dev.tenon.jobs.*;
      import dev.tenon.serialization.*; import dev.tenon.plugins.*; import com.example.app.*;
      import java.util.*; import java.util.function.*; import java.util.concurrent.*;
      import java.nio.file.*; import java.time.Duration;
      """;

  private final String packageName;
  private final List<JavaFileObject> sources = new ArrayList<>();
  private final List<Path> classPath = new ArrayList<>();
  private final Map<String, byte[]> entries = new TreeMap<>();

  private TestJar(String packageName) {
    this.packageName = packageName;
    Stream.of(Id.class, Classes.class, JobRef.class, Documents.class, Plugin.class, TestJar.class)
        .forEach(type -> classPath.add(locationOf(type)));
  }

  /** Starts a JAR whose classes are in this package. */
  public static TestJar in(String packageName) {
    return new TestJar(packageName);
  }

  /** Starts a plugin whose Id is its package, with more elements of {@code @Plugin} if given. */
  public static TestJar plugin(String id, String version, String... elements) {
    return in(id).add(annotation(id, version, elements) + " public class Main {}");
  }

  /** As {@link #plugin}, with the given bodies of its hooks. */
  public static TestJar hooks(
      String id, String version, String start, String stop, String... elements) {
    return in(id)
        .add(
            annotation(id, version, elements)
                + " public class Main implements Plugin.Hooks {"
                + (" public void start(PluginInfo self) throws Exception {" + start + "}")
                + (" public void stop() throws Exception {" + stop + "} }"));
  }

  private static String annotation(String id, String version, String... elements) {
    return "@Plugin(id = \"%s\", version = \"%s\"%s%s)"
        .formatted(id, version, elements.length == 0 ? "" : ", ", String.join(", ", elements));
  }

  public static Path locationOf(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  public TestJar add(String source) {
    return add(packageName, source);
  }

  public TestJar add(String otherPackage, String source) {
    Matcher type = TYPE.matcher(source);
    if (!type.find()) {
      throw new IllegalArgumentException(source);
    }
    String header = otherPackage.isEmpty() ? "" : "package " + otherPackage + ";";
    sources.add(
        new SimpleJavaFileObject(
            URI.create("source:///" + type.group(1) + ".java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreErrors) {
            return header + IMPORTS + source;
          }
        });
    return this;
  }

  /** Adds a package-info.java with this annotation. */
  public TestJar annotatePackage(String annotation) {
    sources.add(
        new SimpleJavaFileObject(
            URI.create("source:///package-info.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreErrors) {
            return annotation + " package " + packageName + ";";
          }
        });
    return this;
  }

  public TestJar against(Path... jars) {
    classPath.addAll(List.of(jars));
    return this;
  }

  public TestJar resource(String name, byte[] content) {
    entries.put(name, content);
    return this;
  }

  /** Replaces a compiled entry, or removes it if {@code edit} gives null. */
  public TestJar edit(String name, UnaryOperator<byte[]> edit) {
    compile();
    entries.compute(name, (unused, bytes) -> edit.apply(bytes.clone()));
    return this;
  }

  public byte[] bytes() throws IOException {
    compile();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }

  @CanIgnoreReturnValue
  public Path write(Path jar) throws IOException {
    Files.createDirectories(jar.getParent());
    return Files.write(jar, bytes());
  }

  /** Writes the JAR into {@code folder}, named after its package. */
  @CanIgnoreReturnValue
  public Path into(Path folder) throws IOException {
    return write(folder.resolve(packageName + ".jar"));
  }

  @CanIgnoreReturnValue
  public Path writeClasses(Path folder) throws IOException {
    compile();
    for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
      Path file = folder.resolve(entry.getKey());
      Files.createDirectories(file.getParent());
      Files.write(file, entry.getValue());
    }
    return folder;
  }

  private void compile() {
    if (sources.isEmpty()) {
      return;
    }
    synchronized (FILES) {
      DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
      try {
        FILES.setLocation(
            StandardLocation.CLASS_PATH, classPath.stream().map(Path::toFile).toList());
        List<String> options = List.of("-proc:none", "-implicit:none");
        if (!JAVAC.getTask(null, new Output(), diagnostics, options, null, sources).call()) {
          throw new AssertionError(diagnostics.getDiagnostics());
        }
        if (classPath.size() > 6) {
          FILES.close(); // It would go on seeing the old content of a JAR that a test overwrites.
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    sources.clear();
  }

  private final class Output extends ForwardingJavaFileManager<JavaFileManager> {
    Output() {
      super(FILES);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String className, JavaFileObject.Kind kind, FileObject sibling) {
      String path = className.replace('.', '/') + ".class";
      return new SimpleJavaFileObject(new File(path).toURI(), kind) {
        @Override
        public OutputStream openOutputStream() {
          return new ByteArrayOutputStream() {
            @Override
            public void close() {
              entries.put(path, toByteArray());
            }
          };
        }
      };
    }
  }
}
