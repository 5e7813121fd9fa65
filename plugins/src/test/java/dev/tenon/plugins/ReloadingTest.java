package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Probe;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IoError;
import dev.tenon.kernel.Registration;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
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
  void aWatchSeesAnOverwriteThatKeepsTheSizeAndACoarseTime() throws Exception {
    Path file = folder.resolve("c.jar");
    byte[] first = plugin("c", "1").resource("n", new byte[] {1}).bytes();
    byte[] second = plugin("c", "1").resource("n", new byte[] {2}).bytes();
    assertThat(second).hasSameSizeAs(first);
    FileTime tick = FileTime.from(Instant.now().getEpochSecond() + 1, TimeUnit.SECONDS);
    Files.setLastModifiedTime(Files.write(file, first), tick);
    host.watch(folder).orThrow();
    awaitEvent("STARTED c 1");

    Files.setLastModifiedTime(Files.write(file, second), tick);

    assertThat(events.take()).isEqualTo("STOPPING c 1");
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
  void aWatchLosesNothingOfABurstOfChanges() throws Exception {
    Path burst = Files.createDirectory(temporary.resolve("burst"));
    Path classes = plugin("p000", "1.0.0").writeClasses(temporary.resolve("classes"));
    String template = Files.readString(classes.resolve("p000/Main.class"), ISO_8859_1);
    for (int i = 100; i < 140; i++) {
      stamp(template, "p" + i, "1.0.0", burst);
    }
    host.watch(burst).orThrow();
    Set<String> expected = new HashSet<>(Set.of("a 1.0 started", "b 1 started"));

    // Some thousand events, where the JDK's WatchService keeps 512.
    for (int round = 10; round < 50; round++) {
      for (int i = 120; i < 160; i++) {
        stamp(template, "p" + i, "1." + round + "0", burst);
      }
    }
    for (int i = 100; i < 120; i++) {
      Files.delete(burst.resolve("p" + i + ".jar"));
    }

    IntStream.range(120, 160).forEach(i -> expected.add("p" + i + " 1.490 started"));
    while (!host.plugins().stream().map(PluginInfo::toString).collect(toSet()).equals(expected)) {
      events.take();
      events.clear();
      host.enable(A).orThrow(); // It waits for the watcher's turn to end.
    }
    assertThat(host.plugins()).hasSameSizeAs(expected);
  }

  /** Writes a plugin without javac. Its Id and version are as long as those of the template. */
  private static void stamp(String template, String id, String version, Path folder)
      throws IOException {
    byte[] bytes = template.replace("p000", id).replace("1.0.0", version).getBytes(ISO_8859_1);
    TestJar.in(id).resource(id + "/Main.class", bytes).into(folder);
  }

  @Test
  void aWatchOfOnePluginFollowsItsClassFolder() throws Exception {
    Path classes = plugin("c", "1").writeClasses(temporary.resolve("classes"));
    Path next = plugin("c", "2").writeClasses(temporary.resolve("next"));
    assertThat(host.watchPlugin(temporary.resolve("absent")).error()).isInstanceOf(IoError.class);
    host.watchPlugin(classes).orThrow();

    Files.move(classes, temporary.resolve("gone"));
    awaitEvent("STOPPED c 1");
    Files.move(next, classes);
    awaitEvent("STARTED c 2");

    assertThat(states()).containsExactly("a started", "b started", "c started");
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
