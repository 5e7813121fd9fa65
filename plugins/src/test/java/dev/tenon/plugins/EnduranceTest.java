package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Greeter;
import com.sun.management.UnixOperatingSystemMXBean;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.registries.Classes;
import dev.tenon.serialization.Documents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Tests that need JVMs of their own. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It counts open files in /proc")
class EnduranceTest extends HostFixture {
  @Test
  void twoHundredRoundsLeaveNoClassLoaderAndNoFileUnderAMetaspaceCap() throws Exception {
    // The constants weigh 300 KB, so the cap is reached long before the last round if they stay.
    StringBuilder ballast = new StringBuilder("public class Ballast {");
    for (int i = 0; i < 5; i++) {
      ballast.append("static String s%d = \"%s\";".formatted(i, ("" + i).repeat(60_000)));
    }
    hooks("base", "1", "new Ballast();", "")
        .add(ballast + "}")
        .resource("base/text.txt", "text".getBytes(UTF_8))
        .add("public record Point(double x, List<String> tags) {}")
        .add(
            """
            @Component(id = "base.g") public class G implements Greeter {
              Point point = new Point(1, List.of("a"));
              public String greet() { return "at " + point; }
              static void describeIO(Describer<G> io) {
                io.member("point", Point.class, g -> g.point, (g, v) -> g.point = v);
              }
            }\
            """)
        .add(
            """
            @Command(name = "work") public record Work(@Option int jobs) implements Command.Body {
              static final ThreadLocal<Work> LOCAL = new ThreadLocal<>();
              public void run(Invocation call) throws Exception {
                JobGroupRef group = JobGroupRef.create();
                for (int i = 0; i < jobs; i++) group.add(() -> LOCAL.set(this));
                group.enqueueAndWait().orThrow();
                JobQueue.builder("own").pool(1).execute(() -> {});
                var image = new java.awt.image.BufferedImage(1, 1, java.awt.image.BufferedImage.TYPE_INT_RGB);
                javax.imageio.ImageIO.write(image, "png", new java.io.ByteArrayOutputStream());
                Work.class.getResourceAsStream("text.txt").read();
                try (var in = Work.class.getResource("text.txt").openStream()) { in.transferTo(call.out()); }
              }
            }\
            """)
        .into(folder);
    plugin("top", "1")
        .add(
            """
            @Component(id = "top.g", bases = "base.g") public abstract class G implements Greeter {
              @Super Greeter below;
              public String greet() { return below.greet() + "!"; }
            }\
            """)
        .into(folder);

    assertThat(outputOf(start(200))).isEqualTo("200 rounds, leaks [], 0 more open files");
  }

  @Test
  void processesShareOneCache() throws Exception {
    for (String id : List.of("a", "b")) {
      plugin(id, "1").add(greeter(id + ".g", "G", "1")).into(folder);
    }
    List<Process> processes = List.of(start(0), start(0));

    for (Process process : processes) {
      assertThat(outputOf(process)).isEqualTo("[a 1 started, b 1 started]");
    }
    assertThat(temporary.resolve("cache").toFile().list()).hasSize(1);
  }

  private Process start(int rounds) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:MaxMetaspaceSize=24m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Application.class.getName(),
            folder.toString(),
            temporary.toString(),
            String.valueOf(rounds))
        .redirectErrorStream(true)
        .start();
  }

  private static String outputOf(Process process) throws IOException {
    try {
      return new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    } finally {
      process.destroy();
    }
  }

  /** What runs in those JVMs. */
  static final class Application {
    private Application() {}

    public static void main(String[] arguments) throws IOException {
      Path folder = Path.of(arguments[0]);
      Path scratch = Path.of(arguments[1]);
      int rounds = Integer.parseInt(arguments[2]);
      try (PluginHost host =
          PluginHost.builder().share("com.example.app").cache(scratch.resolve("cache")).build()) {
        host.loadAll(folder).orThrow();
        System.out.println(rounds == 0 ? host.plugins() : endure(host, folder, scratch, rounds));
      }
    }

    private static String endure(PluginHost host, Path folder, Path scratch, int rounds)
        throws IOException {
      List<UnloadReport> reports = new ArrayList<>();
      long files = 0;
      for (int round = 0; round < rounds; round++) {
        host.loadAll(folder).orThrow();
        use(scratch.resolve(round % 2 == 0 ? "g.json" : "g.tnb"));
        reports.add(host.unloadAll().orThrow());
        files = round == 1 ? openFiles() : files;
      }
      long more = openFiles() - files; // Before a collection, which would close forgotten ones.
      List<Object> leaks = new ArrayList<>();
      for (UnloadReport report : reports) {
        leaks.addAll(report.errors());
        leaks.addAll(leaks.isEmpty() ? report.leaks() : List.of());
      }
      return "%d rounds, leaks %s, %d more open files".formatted(reports.size(), leaks, more);
    }

    private static void use(Path file) {
      Id id = Id.of("top.g");
      Documents.write(file, id, Classes.create(id, Greeter.class).orThrow()).orThrow();
      String read = Documents.read(file, id, Greeter.class).orThrow().content().greet();
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      Commands.launch("work", List.of("--jobs", "20"), out, out).orThrow().getResult().orThrow();
      if (!(read + out.toString(UTF_8)).equals("at Point[x=1.0, tags=[a]]!text")) {
        throw new AssertionError(read + out);
      }
    }

    /**
     * On Linux the JIT compiler's threads read the memory limits from /proc and /sys at any time.
     */
    private static long openFiles() throws IOException {
      Path descriptors = Path.of("/proc/self/fd");
      if (!Files.isDirectory(descriptors)) {
        return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
            .getOpenFileDescriptorCount();
      }
      try (Stream<Path> all = Files.list(descriptors)) {
        return all.flatMap(
                link -> Result.attempt(() -> Files.readSymbolicLink(link)).toOptional().stream())
            .filter(file -> !file.startsWith("/proc") && !file.startsWith("/sys"))
            .count();
      }
    }
  }
}
