package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Probe;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.registries.Classes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Code that runs on after its plugin has stopped, and the files that it needs. */
class RunningCodeTest extends HostFixture {
  private static final Id A = Id.of("a");
  private static final String LATE =
      """
      class Late {
        static String read(java.net.URL early, java.io.InputStream open) throws Exception {
          java.net.URL fresh = Late.class.getResource("text.txt");
          return text(open) + text(early.openStream()) + text(new java.net.URL(fresh.toString()).openStream())
              + text(Late.class.getResourceAsStream("text.txt")) + base.Later.name();
        }
        static String text(java.io.InputStream in) throws Exception {
          try (in) { return new String(in.readAllBytes()); }
        }
      }\
      """;

  private void writePlugins(TestJar a) throws IOException {
    Path base =
        plugin("base", "1")
            .add("public class Later { public static String name() { return \"!\"; } }")
            .into(folder);
    a.against(base).add(LATE).resource("a/text.txt", "x".getBytes(UTF_8)).into(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"reload", "unload", "close"})
  void aCallInFlightLoadsItsClassesAndResources(String change) throws Exception {
    writePlugins(
        plugin("a", "1", requires("base"))
            .add(
                """
                @Component(id = "a.call") public class Call implements Callable<String> {
                  public String call() throws Exception {
                    java.net.URL url = Call.class.getResource("text.txt");
                    java.io.InputStream open = Call.class.getResourceAsStream("text.txt");
                    Probe.open("called");
                    Probe.await("changed");
                    return Late.read(url, open);
                  }
                }\
                """));
    host.loadAll(folder).orThrow();
    FutureTask<Object> call =
        new FutureTask<>(() -> Classes.create(Id.of("a.call"), Callable.class).orThrow().call());
    new Thread(call).start();
    Probe.await("called");

    switch (change) {
      case "reload" -> host.reload(Id.of("base")).orThrow();
      case "unload" -> host.unloadAll().orThrow();
      default -> host.close();
    }
    Probe.open("changed");

    assertThat(call.get()).isEqualTo("xxxx!");
  }

  @Test
  void theCopyGoesWithTheLoader() throws IOException {
    List<Path> copies = new ArrayList<>();
    use(builder().veto(file -> Result.ok(copies.add(file.copy())).withoutValue()).heapDumpLimit(0));
    host.load(hooks("a", "1", "Probe.KEPT.add(this);", "").into(folder)).orThrow();

    UnloadReport report = host.unload(A).orThrow();

    assertThat(copies.get(0)).exists();
    Probe.KEPT.clear();
    assertThat(report.leaks()).isEmpty();
    assertThat(copies.get(0)).doesNotExist();
  }

  @Test
  void theCopiesOfAnUnchangedLibraryTakeTheRoomOfOne() throws IOException {
    List<Path> copies = new ArrayList<>();
    use(builder().veto(file -> Result.ok(copies.add(file.copy())).withoutValue()));
    byte[] noise = new byte[1 << 20];
    new Random(1).nextBytes(noise);
    TestJar.in("library").resource("noise", noise).into(folder.resolve("a/lib"));
    hooks("a", "1", "Probe.KEPT.add(this);", "").into(folder.resolve("a"));
    host.loadAll(folder).orThrow();

    host.reload(A).orThrow();

    assertThat(Files.isSameFile(copies.get(1), copies.get(3))).isTrue();
  }

  @Test
  void itsShutdownHooksRunWhenItStopsUnlessItHasRemovedThem() throws IOException {
    String start =
        """
        Thread removed = new Thread(() -> Probe.log("removed"));
        Runtime.getRuntime().addShutdownHook(removed);
        Runtime.getRuntime().removeShutdownHook(removed);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Probe.log("saved"), "saver"));
        Probe.log("start");\
        """;
    host.load(hooks("a", "1", start, "Probe.log(\"stop\");").into(folder)).orThrow();

    UnloadReport report = host.reload(A).orThrow();

    assertThat(Probe.LOG).containsExactly("start", "stop", "saved", "start");
    assertThat(report.cleaned()).containsExactly("a: the shutdown hook \"saver\", by running it");
    assertThat(report.leaks()).isEmpty();
  }

  @Test
  void soDoThoseThatItAddsThroughAMethodReference() throws IOException {
    String adder =
        """
        interface Adder {
          static void add(String name) {
            java.util.function.BiConsumer<Runtime, Thread> unbound = Runtime::addShutdownHook;
            unbound.accept(Runtime.getRuntime(), new Thread(() -> Probe.log(name)));
          }
        }\
        """;
    String start =
        """
        List.of(new Thread(() -> Probe.log("bound"))).forEach(Runtime.getRuntime()::addShutdownHook);
        Adder.add("unbound");\
        """;
    host.load(hooks("a", "1", start, "").add(adder).into(folder)).orThrow();

    UnloadReport report = host.unload(A).orThrow();

    assertThat(Probe.LOG).containsExactlyInAnyOrder("bound", "unbound");
    assertThat(report.leaks()).isEmpty();
  }

  @Test
  void aShutdownHookThatHangsIsReported() throws IOException {
    use(builder().stopTimeout(Duration.ofMillis(10)));
    String start =
        "Runtime.getRuntime().addShutdownHook(new Thread(() -> Probe.await(\"never\"), \"slow\"));";
    host.load(hooks("a", "1", start, "").into(folder)).orThrow();

    assertThat(host.unload(A).orThrow().errors())
        .extracting(BaseError::message)
        .containsExactly("a: the shutdown hook \"slow\" is still running");
  }

  @Test
  void aHookThatRunsAtExitAfterTheHostHasClosedWorksAndLeavesNoCopy() throws Exception {
    String start =
        """
        java.net.URL url = Main.class.getResource("text.txt");
        java.io.InputStream open = Main.class.getResourceAsStream("text.txt");
        Probe.KEPT.add((Runnable) () -> System.out.println(Result.attempt(() -> Late.read(url, open)).orThrow()));\
        """;
    writePlugins(hooks("a", "1", start, "", requires("base")));
    Path scratch = temporary.resolve("scratch");

    assertThat(ChildJvm.run(Exiting.class, scratch, List.of(), folder)).isEqualTo("xxxx!");
    assertThat(scratch).isEmptyDirectory();
  }

  static final class Exiting {
    private Exiting() {}

    public static void main(String[] arguments) {
      try (PluginHost host = PluginHost.builder().share("com.example.app").noCache().build()) {
        host.loadAll(Path.of(arguments[0])).orThrow();
      }
      Runtime.getRuntime().addShutdownHook(new Thread((Runnable) Probe.KEPT.get(0)));
    }
  }
}
