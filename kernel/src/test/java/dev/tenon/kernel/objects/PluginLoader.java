package dev.tenon.kernel.objects;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/** Stands for a plugin: it has a lifetime, its own classes, and sees those of its dependencies. */
final class PluginLoader extends ClassLoader implements Lifetime.Loader {
  private final Lifetime lifetime;
  private final Map<String, byte[]> code;
  private final List<String> own;
  private final List<PluginLoader> dependencies;

  PluginLoader(Map<String, byte[]> code, List<String> own, PluginLoader... dependencies) {
    super(own.get(0), PluginLoader.class.getClassLoader());
    this.code = code;
    this.own = own;
    this.dependencies = List.of(dependencies);
    this.lifetime = Lifetime.root().child(own.get(0), this);
  }

  /** Compiles top-level classes of the unnamed package, given by name. */
  static Map<String, byte[]> compile(Map<String, String> sources) {
    return Result.attempt(
            () -> {
              Path folder = Files.createTempDirectory("tenon-test");
              List<String> arguments = new ArrayList<>(List.of("-proc:none"));
              for (var source : sources.entrySet()) {
                Path file = folder.resolve(source.getKey() + ".java");
                arguments.add(Files.writeString(file, source.getValue()).toString());
              }
              String[] line = arguments.toArray(String[]::new);
              assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, line)).isZero();
              Map<String, byte[]> code = new HashMap<>();
              for (String name : sources.keySet()) {
                code.put(name, Files.readAllBytes(folder.resolve(name + ".class")));
              }
              MoreFiles.deleteDirectoryContents(folder);
              Files.delete(folder);
              return code;
            })
        .orThrow();
  }

  Class<?> load(String name) {
    return Result.<Class<?>>attempt(() -> loadClass(name)).orThrow();
  }

  @Override
  public Lifetime lifetime() {
    return lifetime;
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (own.contains(name)) {
      return defineClass(name, code.get(name), 0, code.get(name).length);
    }
    for (PluginLoader dependency : dependencies) {
      if (dependency.own.contains(name)) {
        return dependency.loadClass(name);
      }
    }
    throw new ClassNotFoundException(name);
  }
}
