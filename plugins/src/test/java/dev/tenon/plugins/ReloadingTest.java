package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Probe;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Registration;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReloadingTest extends HostFixture {
  private static final Id A = Id.of("a");
  private static final TestJar OLD = version("1.0");
  private static final TestJar NEW = version("1.1");
  private static final TestJar DEPENDENT =
      logging("b", "1", requires("a@^1"))
          .add(
              """
              @Component(id = "b.g", bases = "a.g") public abstract class G implements Greeter {
                @Super Greeter below;
                public String greet() { return below.greet() + "!"; }
              }\
              """);

  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();

  private static TestJar version(String version) {
    return logging("a", version).add(greeter("a.g", "G", "\"" + version + "\""));
  }

  @BeforeEach
  void loadOldVersion() throws IOException {
    OLD.into(folder);
    DEPENDENT.into(folder);
    host.loadAll(folder).orThrow();
    assertThat(greet("b.g")).isEqualTo("1.0!");
    Probe.LOG.clear();
    host.events()
        .observe(e -> events.add(e.kind() + " " + e.plugin().id() + " " + e.plugin().version()));
  }

  @Test
  void theNewVersionReplacesTheOldUnderItsDependents() throws IOException {
    NEW.into(folder);

    UnloadReport report = host.reload(A).orThrow();

    assertThat(greet("b.g")).isEqualTo("1.1!");
    assertThat(Probe.LOG).containsExactly("stop b 1", "stop a 1.0", "start a 1.1", "start b 1");
    assertThat(report.leaks()).isEmpty();
  }

  @Test
  void aStartThatFailsIsRolledBack() throws IOException {
    hooks("a", "1.1", "throw new IllegalStateException(\"no licence\");", "")
        .add(greeter("a.g", "G", "1"))
        .add(greeter("a.extra", "Extra", "1"))
        .into(folder);

    assertThat(rolledBack()).isEqualTo("the reload was rolled back: a: start hook: no licence");
    assertThat(Probe.LOG).containsExactly("stop b 1", "stop a 1.0", "start a 1.0", "start b 1");
    assertThat(isRegistered("a.extra")).isFalse();
    assertThat(events).contains("RELOAD_FAILED a 1.0");
  }

  @Test
  void aClassThatFailsToVerifyIsRolledBack() throws IOException {
    version("1.1")
        .add("class Gone {}")
        .add("class Unmarked extends Gone {}")
        .edit("a/Gone.class", bytes -> null)
        .into(folder);

    assertThat(rolledBack()).contains("class a.Unmarked");
    assertThat(Probe.LOG).doesNotContain("start a 1.1");
  }

  @Test
  void aVersionThatADependentRefusesIsRolledBack() throws IOException {
    version("2.0").into(folder);

    assertThat(rolledBack()).endsWith("b: requires a@^1, which has version 2.0");
  }

  @Test
  void aVersionThatLacksADependentsBaseIsRolledBack() throws IOException {
    plugin("a", "1.1").into(folder);

    assertThat(rolledBack()).contains("b.G", "a.g");
  }

  @Test
  void aDamagedMissingOrForeignFileStopsNothing() throws IOException {
    Files.writeString(folder.resolve("a.jar"), "half");
    assertThat(rolledBack()).contains("a was not reloaded", "damaged");
    Files.delete(folder.resolve("a.jar"));
    assertThat(rolledBack()).contains("no such file");
    plugin("z", "1").write(folder.resolve("a.jar"));
    assertThat(rolledBack()).endsWith("that is the plugin z");

    assertThat(Probe.LOG).isEmpty();
  }

  @Test
  void aFailedPluginIsMendedByAReload() throws IOException {
    Path jar = Files.writeString(folder.resolve("c.jar"), "half");
    loadWithFailures();
    plugin("c", "1").write(jar);

    host.reload(Id.of("c.jar")).orThrow();

    assertThat(states()).containsExactly("a started", "b started", "c started");
  }

  private String rolledBack() {
    String reason = host.reload(A).error().describe();
    assertThat(states()).containsExactly("a started", "b started");
    assertThat(greet("b.g")).isEqualTo("1.0!");
    return reason;
  }

  @Test
  void aWatchedJarIsReloadedOnceItIsComplete() throws Exception {
    Registration watch = host.watch(folder).orThrow();
    assertThat(events).isEmpty();
    byte[] whole = NEW.bytes();

    Files.write(folder.resolve("a.jar"), Arrays.copyOf(whole, whole.length / 2));
    assertThat(events.take()).isEqualTo("RELOAD_FAILED a 1.0");
    assertThat(greet("b.g")).isEqualTo("1.0!");
    Files.write(folder.resolve("a.jar"), whole);
    awaitEvent("STARTED b 1");

    assertThat(greet("b.g")).isEqualTo("1.1!");
    host.close();
    assertThat(watch.isActive()).isFalse();
  }

  @Test
  void aWatchFollowsNewRenamedAndDeletedFiles() throws Exception {
    host.watch(folder).orThrow();

    Files.move(plugin("c", "1").into(temporary), folder.resolve("c.jar"));
    awaitEvent("STARTED c 1");
    Files.move(NEW.into(temporary), folder.resolve("a-1.1.jar"));
    awaitEvent("FAILED a 1.1");
    Files.delete(folder.resolve("a.jar"));
    awaitEvent("STARTED b 1");
    assertThat(greet("b.g")).isEqualTo("1.1!");
    Files.delete(folder.resolve("c.jar"));
    awaitEvent("STOPPED c 1");

    host.enable(A).orThrow(); // It waits for the watcher's turn to end.
    assertThat(states()).containsExactly("a started", "b started");
  }

  @Test
  void pluginsThatNeedEachOthersNewVersionAreReloadedTogether() throws IOException {
    version("2.0").into(folder);
    Files.move(
        plugin("b", "2", requires("a@^2")).into(temporary),
        folder.resolve("b.jar"),
        StandardCopyOption.REPLACE_EXISTING);

    host.watch(folder).orThrow();

    assertThat(host.plugins())
        .extracting(PluginInfo::toString)
        .containsExactly("a 2.0 started", "b 2 started");
  }

  @Test
  void aWatchReloadsThemTogetherThoughTheyArriveApart() throws Exception {
    host.watch(folder).orThrow();

    arrive(version("2.0"), "a.jar");
    awaitEvent("RELOAD_FAILED a 1.0");
    arrive(plugin("b", "2", requires("a@^2")), "b.jar");
    awaitEvent("STARTED b 2");

    assertThat(greet("a.g")).isEqualTo("2.0");
  }

  @Test
  void aWatchRetriesAReloadWhenItsNewDependencyArrives() throws Exception {
    host.watch(folder).orThrow();

    arrive(plugin("b", "2", requires("c")), "b.jar");
    awaitEvent("RELOAD_FAILED b 1");
    arrive(plugin("c", "1"), "c.jar");
    awaitEvent("STARTED b 2");

    assertThat(states()).containsExactly("a started", "b started", "c started");
  }

  @Test
  void aWatchUnloadsAPluginThatIsDeletedWithItsDuplicate() throws Exception {
    NEW.write(folder.resolve("a2.jar"));
    host.watch(folder).orThrow();

    Files.move(folder, temporary.resolve("gone"));
    awaitEvent("STOPPED a 1.0");

    assertThat(host.enable(A).isOk()).isFalse(); // It waits for the watcher's turn to end.
    assertThat(states()).isEmpty();
  }

  @Test
  void aWatchOutlastsAHookThatSetsTheInterruptFlag() throws Exception {
    host.watch(folder).orThrow();

    arrive(hooks("c", "1", "Thread.currentThread().interrupt();", ""), "c.jar");
    awaitEvent("STARTED c 1");
    arrive(NEW, "a.jar");
    awaitEvent("STARTED b 1");

    assertThat(greet("b.g")).isEqualTo("1.1!");
  }

  @Test
  void aDisabledPluginOutlastsAReloadFromADamagedFile() throws IOException {
    host.disable(A).orThrow();
    Files.writeString(folder.resolve("a.jar"), "half");

    assertThat(host.reload(A).error().describe()).contains("a was not reloaded", "damaged");

    host.enable(A).orThrow();
    assertThat(greet("b.g")).isEqualTo("1.0!");
  }

  @Test
  void aJobCannotStopItsOwnPlugin() throws IOException {
    Probe.KEPT.add(host);
    String reload = "((PluginHost) Probe.KEPT.get(0)).reload(Id.of(\"a\"))";
    plugin("c", "1", requires("a"))
        .add(
            "@Command(name = \"update\") public record Update() implements Command.Body {"
                + (" public void run(Invocation call) { " + reload + ".orThrow(); } }"))
        .into(folder);
    host.loadAll(folder).orThrow();

    OutputStream out = OutputStream.nullOutputStream();
    assertThat(
            Commands.launch("update", List.of(), out, out).orThrow().getResult().error().message())
        .startsWith("a job of c cannot stop that plugin");
    assertThat(Probe.LOG).isEmpty();
  }

  @Test
  void aJobThatWaitsForTheHostDoesNotHoldUpItsPluginsStop() throws IOException {
    Probe.KEPT.add(host);
    String job =
        """
        JobRef.create(() -> {
          Probe.open("running");
          Probe.await("stopping");
          Probe.log(((PluginHost) Probe.KEPT.get(0)).enable(Id.of("a")).error().message());
        }).enqueue();\
        """;
    host.load(hooks("c", "1", job, "").into(folder)).orThrow();
    Probe.await("running");
    host.events().observe(event -> Probe.open("stopping"));

    assertThat(host.unload(Id.of("c")).orThrow().errors()).isEmpty();
    assertThat(Probe.LOG).singleElement().asString().endsWith("while waiting for the plugin host");
  }

  @Test
  void anInterruptedStartIsRolledBackAndTheInterruptKept() throws IOException {
    host.load(hooks("c", "1", "new Semaphore(1).acquire();", "").into(folder)).orThrow();
    hooks("c", "2", "Thread.currentThread().interrupt(); throw new InterruptedException();", "")
        .into(folder);

    boolean reloaded = host.reload(Id.of("c")).isOk();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(reloaded).isFalse();
    assertThat(info("c")).hasToString("c 1 started");
  }

  private void arrive(TestJar jar, String name) throws IOException {
    Files.move(jar.into(temporary), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  private void awaitEvent(String expected) throws InterruptedException {
    String event;
    do {
      event = events.take();
    } while (!event.equals(expected));
  }
}
