package dev.tenon.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Greeter;
import com.example.app.Probe;
import dev.tenon.kernel.Id;
import dev.tenon.registries.Classes;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A host, a folder for its plugins, and the words in which tests speak of them. */
abstract class HostFixture {
  @TempDir Path temporary;
  Path folder;
  PluginHost host;

  @BeforeEach
  void createHost() {
    folder = temporary.resolve("plug ins #1 100%");
    host = builder().build();
  }

  @AfterEach
  void closeHost() {
    Probe.reset();
    host.close();
    Probe.reset();
  }

  PluginHost.Builder builder() {
    return PluginHost.builder().share("com.example.app").cache(temporary.resolve("cache"));
  }

  void use(PluginHost.Builder builder) {
    host.close();
    host = builder.build();
  }

  /** Loads the folder, in which some plugin is meant to fail. */
  void loadWithFailures() {
    assertThat(host.loadAll(folder).isOk()).isFalse();
  }

  List<String> states() {
    return host.plugins().stream()
        .map(plugin -> plugin.id() + " " + plugin.state().name().toLowerCase(Locale.ROOT))
        .toList();
  }

  PluginInfo info(String id) {
    return host.find(Id.of(id)).orElseThrow();
  }

  String reason(String id) {
    return info(id).error().orElseThrow().describe();
  }

  /** Returns the source of a component {@code Name}, with the Id {@code id}, that greets so. */
  static String greeter(String id, String name, String expression) {
    return """
    @Component(id = "%s") public class %s implements Greeter {
      public String greet() { return Result.attempt(() -> String.valueOf(%s)).orThrow(); }
    }\
    """
        .formatted(id, name, expression);
  }

  static String greet(String id) {
    return Classes.create(Id.of(id), Greeter.class).orThrow().greet();
  }

  static boolean isRegistered(String id) {
    return Classes.registry().find(Id.of(id)).isPresent();
  }

  static String requires(String... dependencies) {
    return "requires = {\"" + String.join("\", \"", dependencies) + "\"}";
  }

  /** Returns a plugin that logs its start and stop. */
  static TestJar logging(String id, String version, String... elements) {
    return TestJar.hooks(
        id,
        version,
        "Probe.log(\"start " + id + " " + version + "\");",
        "Probe.log(\"stop " + id + " " + version + "\");",
        elements);
  }
}
