package dev.tenon.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.cluster.Cluster;
import dev.tenon.cluster.ClusterKey;
import dev.tenon.jobs.JobRef;
import dev.tenon.kernel.Lifetime;
import dev.tenon.plugins.Commands;
import dev.tenon.plugins.PluginHost;
import dev.tenon.plugins.spi.WorkerInfo;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A key, a plugin whose tasks misbehave on request, and the processes and hosts of one test. */
@Timeout(300)
abstract class ClusterFixture {
  /** Below the ports that the system hands out, with room for each worker's data port. */
  private static final AtomicInteger NEXT_PORT = new AtomicInteger(21_000);

  @TempDir Path folder;
  Path keyFile;
  ClusterKey key;
  Lifetime lifetime;
  final List<String> remarks = new CopyOnWriteArrayList<>();

  /** A launch of the plugin's command in this JVM. Its tasks leave files in {@code signals}. */
  record Work(JobRef<Void> job, ByteArrayOutputStream out, Path signals) {
    List<String> results() {
      return out.toString(UTF_8).lines().toList();
    }

    /** Waits for success, and checks that each task has had exactly one result. */
    List<String> expectAll(int count) {
      job.getResult().orThrow();
      assertThat(
              results().stream()
                  .map(line -> Integer.valueOf(line.split(" ", -1)[0]))
                  .sorted()
                  .toList())
          .isEqualTo(IntStream.range(0, count).boxed().toList());
      return results();
    }

    String failure() {
      return job.getResult().error().describe();
    }

    long starts(String prefix) {
      return Stream.of(signals.toFile().list())
          .filter(name -> name.startsWith("started-" + prefix))
          .count();
    }

    void go() throws IOException {
      Files.createFile(signals.resolve("go"));
    }
  }

  @BeforeEach
  void createKey() {
    lifetime = Lifetime.create("test");
    keyFile = folder.resolve("team.key");
    key = ClusterKey.create(keyFile).orThrow();
  }

  @AfterEach
  void stopAll() {
    lifetime.close();
  }

  static void until(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(50); // Another process cannot count a latch down.
    }
  }

  static String freeAddress() throws IOException {
    while (true) {
      try (ServerSocket trial =
          new ServerSocket(NEXT_PORT.getAndAdd(200), 1, InetAddress.getLoopbackAddress())) {
        return "127.0.0.1:" + trial.getLocalPort();
      } catch (BindException taken) {
        // The next one may be free.
      }
    }
  }

  TenonProcess start(Path installation, Map<String, String> environment, Object... arguments)
      throws IOException {
    TenonProcess process = new TenonProcess(folder, installation, environment, List.of(arguments));
    lifetime.own(process);
    return process;
  }

  TenonProcess tenon(Object... arguments) throws IOException {
    return start(TenonProcess.INSTALLATION, Map.of(), arguments);
  }

  /** Starts a worker, by default with one thread, and does not wait for it. */
  TenonProcess launchWorker(String address, String... options) throws IOException {
    Stream<String> threads =
        List.of(options).contains("--threads=2") ? Stream.empty() : Stream.of("--threads=1");
    return tenon(
        Stream.concat(
                Stream.of("worker", "--key", keyFile, "--listen", address),
                Stream.concat(Stream.of(options), threads))
            .toArray());
  }

  TenonProcess worker(String address, String... options) throws Exception {
    return launchWorker(address, options).awaitOutput("listening on " + address);
  }

  /** Compiles the plugin into a folder of plugins, and returns that. */
  Path plugins(String version) throws IOException {
    Path plugins = folder.resolve("plugins-" + version);
    if (Files.exists(plugins)) {
      return plugins;
    }
    Path source = Files.createDirectories(folder.resolve("source")).resolve("Work.java");
    try (InputStream in = ClusterFixture.class.getResourceAsStream("/Work.java.txt")) {
      Files.writeString(source, new String(in.readAllBytes(), UTF_8).replace("VERSION", version));
    }
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    int code =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                log,
                log,
                "-proc:none",
                "-d",
                plugins.resolve("work").toString(),
                source.toString());
    assertThat(code).as(log.toString(UTF_8)).isZero();
    return plugins;
  }

  Cluster.Builder cluster(String address) {
    return Cluster.builder(key)
        .address(address)
        .folder(folder.resolve("caller"))
        .connectTimeout(Duration.ofMinutes(1))
        .onMessage(remarks::add);
  }

  /** Makes this JVM a caller that has version 1.0 of the plugin. */
  Cluster connect(Cluster.Builder builder) {
    return lifetime
        .call(
            () -> {
              Cluster cluster = builder.connect().orThrow();
              PluginHost host = PluginHost.builder().noCache().build();
              host.loadAll(plugins("1.0")).orThrow();
              host.runBatchesOn(cluster);
              return cluster;
            })
        .orThrow();
  }

  Work work(String firstAction, String otherActions, int count) throws IOException {
    Path signals = Files.createTempDirectory(folder, "signals");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<String> arguments =
        List.of(firstAction, otherActions, String.valueOf(count), signals.toString());
    return new Work(Commands.launch("work", arguments, out, out).orThrow(), out, signals);
  }

  /** Runs the plugin's command in another process. */
  TenonProcess caller(String address, String version, String action, int count, Path signals)
      throws IOException {
    return tenon(
        "--plugins",
        plugins(version),
        "--key",
        keyFile,
        "--cluster",
        address,
        "run",
        "work",
        action,
        action,
        count,
        signals);
  }

  static List<WorkerInfo> usableWorkers(Cluster cluster) {
    return cluster.workers().orThrow().stream()
        .filter(worker -> worker.problem().isEmpty())
        .toList();
  }

  static int running(Cluster cluster) {
    return usableWorkers(cluster).stream().mapToInt(WorkerInfo::running).sum();
  }
}
