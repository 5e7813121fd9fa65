package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.example.app.Greeter;
import com.example.app.Probe;
import dev.tenon.jobs.JobRef;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IoError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.registries.Join;
import dev.tenon.registries.Registries;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class LoadingTest extends HostFixture {
  @Test
  void pluginsStartAfterTheirDependenciesAndStopBeforeThem() throws IOException {
    logging("a", "1.0", requires("b@^2.0", "c")).into(folder);
    logging("b", "2.1", requires("c@[1,2)")).into(folder);
    logging("c", "1.0.0-SNAPSHOT").into(folder);

    host.loadAll(folder).orThrow();
    assertThat(info("a").startedWith()).containsExactly(Id.of("b"), Id.of("c"));
    host.close();

    assertThat(Probe.LOG)
        .containsExactly(
            "start c 1.0.0-SNAPSHOT",
            "start b 2.1",
            "start a 1.0",
            "stop a 1.0",
            "stop b 2.1",
            "stop c 1.0.0-SNAPSHOT");
    assertThat(host.loadAll(folder).error().message()).isEqualTo("the plugin host is closed");
  }

  @Test
  void aComponentsClassIsLoadedOnFirstUse() throws IOException {
    plugin("a", "1")
        .add(
            """
            @Component(id = "a.lazy") public class Lazy implements Greeter {
              static { Probe.log("loaded"); }
              public String greet() { return "hi"; }
            }\
            """)
        .into(folder);

    host.loadAll(folder).orThrow();
    assertThat(Probe.LOG).isEmpty();

    assertThat(greet("a.lazy")).isEqualTo("hi");
    assertThat(Probe.LOG).containsExactly("loaded");
  }

  @Test
  void aBaseInAnotherPluginIsADependencyThatShowsNoCode() throws IOException {
    plugin("z", "1").add(greeter("z.plain", "Plain", "\"hi\"")).into(folder);
    plugin("a", "1")
        .add(
            """
            @Component(id = "a.loud", bases = "z.plain") public abstract class Loud implements Greeter {
              @Super Greeter below;
              public String greet() {
                return below.greet() + Result.attempt(() -> Class.forName("z.Plain")).isOk();
              }
            }\
            """)
        .into(folder);

    host.loadAll(folder).orThrow();

    assertThat(greet("a.loud")).isEqualTo("hifalse");
    assertThat(info("a").requires()).containsExactly(Id.of("z"));
    assertThat(host.unload(Id.of("z")).orThrow().stopped()).containsExactly(Id.of("a"), Id.of("z"));
  }

  @Test
  void joiningAnotherPluginsRegistryIsADependency() throws IOException {
    plugin("a", "1").add("@Join(\"z.all\") " + greeter("a.g", "G", "1")).into(folder);
    plugin("b", "1", requires("a")).into(folder);
    plugin("c", "1").add("@Join(\"nowhere\") " + greeter("c.g", "G", "1")).into(folder);
    plugin("z", "1")
        .add(
            """
            public class All {
              @Declare static final Registry<Greeter> ALL = Registry.create(Id.of("z.all"), Greeter.class);
              @Join(value = "z.all", id = "own", order = -1) static final Greeter OWN = () -> "own";
            }\
            """)
        .into(folder);

    loadWithFailures();

    assertThat(states()).containsExactly("a started", "b started", "c failed", "z started");
    assertThat(reason("c")).startsWith("c.G joins an unknown registry");
    assertThat(Registries.get(Id.of("z.all"), Greeter.class).orThrow().values())
        .extracting(Greeter::greet)
        .containsExactly("own", "1");
    assertThat(host.reload(Id.of("z")).orThrow().stopped())
        .containsExactly(Id.of("b"), Id.of("a"), Id.of("z"));
    assertThat(info("a").startedWith()).containsExactly(Id.of("z"));
  }

  @Test
  void foldersWithALibAndClassFoldersLoad() throws IOException {
    TestJar library = TestJar.in("words").add("public class Words { public static int n = 7; }");
    Path words = library.write(folder.resolve("a/lib/words.jar"));
    library.write(folder.resolve("b/lib/words.jar"));
    library.write(folder.resolve("c/lib/words.jar"));
    List<TestJar> plugins = new ArrayList<>();
    for (String id : List.of("a", "b", "c")) {
      plugins.add(plugin(id, "1").against(words).add(greeter(id + ".g", "G", "++words.Words.n")));
    }
    plugins.get(0).into(folder.resolve("a"));
    plugins.get(1).writeClasses(folder.resolve("b/classes"));
    plugins.get(2).writeClasses(folder.resolve("c"));
    Files.createDirectories(folder.resolve("notes"));
    Files.writeString(folder.resolve("README.txt"), "not a plugin");
    Files.writeString(folder.resolve("._a.jar"), "what macOS leaves behind");

    host.loadAll(folder).orThrow();

    assertThat(states()).containsExactly("a started", "b started", "c started");
    assertThat(List.of(greet("a.g"), greet("b.g"), greet("c.g"))).containsOnly("8");
  }

  @Test
  void aPluginInTheUnnamedPackageLoads() throws IOException {
    Path jar =
        TestJar.in("")
            .add("@Plugin(id = \"bare\", version = \"1\") public class Bare {}")
            .add(greeter("bare.g", "G", "1"))
            .write(folder.resolve("bare.JAR"));

    assertThat(host.load(jar).orThrow().state()).isEqualTo(PluginInfo.State.STARTED);
    assertThat(greet("bare.g")).isEqualTo("1");
  }

  @Test
  void pluginsOnTheClassPathStartStopAndServeOthers() throws IOException {
    plugin("a", "1", requires("builtin@1"))
        .add(greeter("a.g", "G", "com.example.builtin.BuiltIn.WORD"))
        .into(folder);
    loadWithFailures();

    host.loadClassPath("com.example.builtin").orThrow();

    assertThat(states()).containsExactly("a started", "builtin started");
    assertThat(greet("builtin.g")).isEqualTo("built in");
    assertThat(greet("a.g")).isEqualTo("built in");
    assertThat(host.reload(Id.of("builtin")).error().message()).contains("on the class path");
    assertThat(host.unload(Id.of("builtin")).orThrow().leaks()).isEmpty();
    assertThat(isRegistered("builtin.g")).isFalse();
    assertThat(host.loadClassPath("com.example.app").error().message())
        .isEqualTo("no class in or below com.example.app has @Plugin");
  }

  @Test
  void theClassPathIsReadAsTheHostsLoaderSeesIt() throws IOException {
    Path jar =
        TestJar.in("com.example.builtin")
            .add("@Plugin(id = \"own\", version = \"2\") public class BuiltIn {}")
            .into(folder);
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
      use(builder().classLoader(loader));

      host.loadClassPath("com.example.builtin").orThrow();
      host.loadClassPath("com.example").orThrow();

      assertThat(states()).containsExactly("own started");
      assertThat(info("own").source()).isEqualTo(jar);
      host.close();
    }
  }

  @Test
  void anInterruptOfTheScanIsACancellationAndIsKept() throws IOException {
    Thread caller = Thread.currentThread();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[0], getClass().getClassLoader()) {
          @Override
          public URL[] getURLs() {
            caller.interrupt();
            return super.getURLs();
          }
        }) {
      use(builder().classLoader(loader));

      // The scan runs on another thread, which may finish first.
      Result<Void> loaded =
          host.loadClassPath("com.example.builtin").recover(CancelledError.class, e -> Result.ok());

      assertThat(Thread.interrupted()).isTrue();
      loaded.orThrow();
    }
  }

  @Test
  void whatIsNoPackageIsRefused() {
    for (String name : List.of("", "com.*", "com/example", "com..example", ".com", "com.")) {
      assertThatIllegalArgumentException().isThrownBy(() -> host.loadClassPath(name).orThrow());
      assertThatIllegalArgumentException().isThrownBy(() -> builder().share(name));
    }
  }

  @Test
  void theDefaultsThatClassFilesLackAreThoseThatTheIndexAssumes() throws Exception {
    assertThat(Plugin.class.getMethod("exports").getDefaultValue()).isEqualTo(new String[] {"*"});
    assertThat(Plugin.class.getMethod("host").getDefaultValue()).isEqualTo("");
    assertThat(Component.class.getMethod("kind").getDefaultValue())
        .isEqualTo(Component.Kind.NORMAL);
    assertThat(Join.class.getMethod("id").getDefaultValue()).isEqualTo("");
    assertThat(Join.class.getMethod("order").getDefaultValue()).isEqualTo(0);
  }

  @Test
  void aHookThatWaitsForAJobWhichChangesTheHostFailsWithTheReason() throws IOException {
    use(builder().stopTimeout(Duration.ZERO));
    Probe.KEPT.add(host);
    String start =
        """
        PluginHost host = (PluginHost) Probe.KEPT.get(0);
        Thread closer = new Thread(() -> Probe.log(Result.attempt(host::close).error().message()));
        closer.start();
        JobRef<?> job = JobRef.create(() -> { Probe.open("running"); return host.unloadAll(); });
        job.enqueue(JobQueue.io());
        Probe.await("running");
        closer.join();
        job.getResult().orThrow();\
        """;

    Result<PluginInfo> loaded = host.load(hooks("a", "1", start, "").into(folder));

    String reason =
        "a hook or observer of a has held the plugin host for 1000 ms: it must not wait for a job"
            + " or thread that needs it";
    assertThat(loaded.error().message()).isEqualTo("a: start hook: " + reason);
    assertThat(Probe.LOG).containsExactly(reason);
  }

  @Test
  void aHookMayEnqueueAJobThatChangesTheHost() throws IOException {
    Probe.KEPT.addAll(List.of(host, plugin("b", "1").into(temporary)));
    String start =
        """
        PluginHost host = (PluginHost) Probe.KEPT.get(0);
        Probe.KEPT.add(JobRef.create(() -> host.load((Path) Probe.KEPT.get(1))).enqueue());\
        """;

    host.load(hooks("a", "1", start, "").into(folder)).orThrow();

    ((JobRef<?>) Probe.KEPT.get(2)).getResult().orThrow();
    assertThat(states()).containsExactly("a started", "b started");
  }

  @Test
  void anOptionalDependencyIsUsedIfItFits() throws IOException {
    String start = "Probe.log(self.id() + \" \" + self.startedWith());";
    hooks("a", "1", start, "", "optional = {\"z@^1\", \"absent\"}").into(folder);
    hooks("b", "1", start, "", "optional = \"z@^2\"").into(folder);
    plugin("z", "1.5").into(folder);

    host.loadAll(folder).orThrow();
    assertThat(info("b").warnings())
        .containsExactly("runs without the optional z@^2, which has version 1.5");
    host.unload(Id.of("z")).orThrow();

    assertThat(Probe.LOG).containsExactly("a [z]", "b []", "a []");
  }

  @Test
  void whatNeedsAnAbsentOptionalDependencyIsLeftOut() throws IOException {
    Path z =
        plugin("z", "1")
            .add("public interface Extra {}")
            .add(greeter("z.g", "G", "1"))
            .into(temporary);
    plugin("a", "1", "optional = \"z\"")
        .against(z)
        .add(greeter("a.own", "Own", "1"))
        .add("@Component(id = \"a.extra\") public class Extra implements z.Extra {}")
        .add("@Component(id = \"a.derived\", bases = \"z.g\") public class Derived {}")
        .into(folder);
    use(builder().verify());

    host.loadAll(folder).orThrow();

    assertThat(List.of("a.own", "a.extra", "a.derived"))
        .filteredOn(HostFixture::isRegistered)
        .containsExactly("a.own");
    assertThat(info("a").warnings()).hasSize(2);

    host.load(z).orThrow();
    host.reload(Id.of("a")).orThrow();
    assertThat(greet("a.derived")).isEqualTo("1");
  }

  @Test
  void aCycleIsCutAtAnOptionalDependency() throws IOException {
    logging("a", "1", requires("b")).into(folder);
    logging("b", "1", "optional = \"a\"").into(folder);

    host.loadAll(folder).orThrow();

    assertThat(Probe.LOG).containsExactly("start b 1", "start a 1");
  }

  @Test
  void theHostsVersionMustFit() throws IOException {
    plugin("a", "1", "host = \"^2.1\"").into(folder);
    plugin("b", "1", "host = \">=3\"").into(folder);
    loadWithFailures();
    assertThat(reason("a")).contains("the host states none");

    use(builder().version("2.4.0.RC1"));
    loadWithFailures();

    assertThat(states()).containsExactly("a started", "b failed");
    assertThat(reason("b")).isEqualTo("requires host version >=3, but the host is 2.4.0.RC1");
  }

  @Test
  void disablingAndEnablingTakesTheDependentsAlong() throws IOException {
    logging("a", "1").into(folder);
    logging("b", "1", requires("a")).into(folder);
    use(builder().disable(Id.of("a")));
    loadWithFailures();
    assertThat(states()).containsExactly("a disabled", "b failed");
    assertThat(reason("b")).isEqualTo("requires a, which is disabled");

    host.enable(Id.of("a")).orThrow();
    assertThat(states()).containsExactly("a started", "b started");
    assertThat(host.disable(Id.of("a")).orThrow().leaks()).isEmpty();

    assertThat(states()).containsExactly("a disabled", "b failed");
    assertThat(Probe.LOG).containsExactly("start a 1", "start b 1", "stop b 1", "stop a 1");
  }

  @Test
  void observersSeeEachChangeAndCannotMakeOne() throws IOException {
    plugin("a", "1").add(greeter("a.g", "G", "1")).into(folder);
    plugin("b", "1", requires("absent")).into(folder);
    List<String> seen = new ArrayList<>();
    List<Result<UnloadReport>> refused = new ArrayList<>();
    host.events()
        .observe(e -> seen.add(e.kind() + " " + e.plugin().id() + " " + isRegistered("a.g")));
    host.events().observe(e -> refused.add(host.unloadAll()));

    loadWithFailures();
    host.unload(Id.of("a")).orThrow();

    assertThat(seen)
        .containsExactly("STARTED a true", "FAILED b true", "STOPPING a true", "STOPPED a false");
    assertThat(refused).hasSize(4).allMatch(r -> r.error().message().contains("cannot change"));
  }

  @Test
  void whatIsMissingOrLoadedAlreadyIsRefusedByName() throws IOException {
    assertThat(host.loadAll(folder).error()).isInstanceOf(IoError.class);
    Path jar = plugin("a", "1").into(folder);
    assertThat(host.load(folder.resolve("b.jar")).error().message())
        .endsWith("no such file or folder");
    assertThat(host.unload(Id.of("a")).error().message()).isEqualTo("no plugin a is loaded");

    host.load(jar).orThrow();
    host.loadAll(folder).orThrow();

    assertThat(host.load(jar).error().message()).endsWith("is loaded already: reload a");
    assertThat(states()).containsExactly("a started");
  }

  @Test
  void aHostEndsWithItsLifetime() throws IOException {
    logging("a", "1").into(folder);
    try (Lifetime tool = Lifetime.create("tool")) {
      tool.run(() -> builder().build().loadAll(folder).orThrow()).orThrow();
    }
    assertThat(Probe.LOG).containsExactly("start a 1", "stop a 1");
  }

  @Test
  void threadsChangeAndQueryOneHostTogether() throws Exception {
    plugin("base", "1").into(folder);
    host.loadAll(folder).orThrow();
    List<Callable<Void>> tasks = new ArrayList<>();
    for (String id : List.of("a", "b", "c")) {
      Path jar =
          plugin(id, "1", requires("base")).add(greeter(id + ".g", "G", "1")).into(temporary);
      tasks.add(
          () -> {
            for (int i = 0; i < 10; i++) {
              host.load(jar).orThrow();
              host.reload(Id.of("base")).orThrow();
              assertThat(states()).contains("base started", id + " started");
              host.unload(Id.of(id)).orThrow();
            }
            return null;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(3);
    for (Future<Void> done : threads.invokeAll(tasks)) {
      done.get();
    }
    threads.shutdown();

    assertThat(states()).containsExactly("base started");
  }
}
