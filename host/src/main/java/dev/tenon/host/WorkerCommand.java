package dev.tenon.host;

import static java.util.Objects.requireNonNull;

import dev.tenon.cluster.Worker;
import dev.tenon.plugins.PluginHost;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Runs a worker until the process is told to end. Its tasks run in a second JVM, which is this very
 * call with one more option. No field or signature here may name a type of the cluster, whose JARs
 * most calls lack.
 */
@Command(name = "worker", description = "Runs the tasks of callers that have the cluster's key.")
final class WorkerCommand implements Step {
  private static final String SERVE_TASKS = "--serve-tasks";

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Where the others reach this worker. Default: 127.0.0.1:47500")
  @Nullable String listen;

  @Option(
      names = "--join",
      split = ",",
      paramLabel = "HOST:PORT",
      description = "Another worker. May be repeated.")
  List<String> joined = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many tasks run at once. Default: one per core.")
  @Nullable Integer threads;

  @Option(
      names = "--cache-limit",
      paramLabel = "MB",
      description = "How much it keeps of JARs and inputs. Default: 2048")
  @Nullable Integer cacheLimit;

  @Option(names = SERVE_TASKS, hidden = true)
  boolean servesTasks;

  @Spec @Nullable CommandSpec spec;

  @Override
  public int run(Session session) throws IOException {
    if (servesTasks) {
      try (PluginHost host = session.emptyHost()) {
        Worker.serveTasks(host).orThrow();
      }
      return 0;
    }
    Options options = session.options();
    if (!options.workers.isEmpty()) {
      throw new WrongCall("a worker names another with --join, not with --cluster");
    } else if (!options.folders.isEmpty() || !options.plugins.isEmpty()) {
      throw new WrongCall("a worker takes no plugins of its own: its callers send theirs");
    }
    var unused = HostSetup.of(options); // A wrong option should fail here, not in the second JVM.
    Terminal terminal = session.terminal();
    Worker.Builder builder =
        Worker.builder(ClusterOfCall.key(options))
            .onMessage(
                remark -> terminal.err().print("tenon: " + Terminal.printable(remark) + "\n"));
    apply("--listen", listen, builder::listen);
    apply("--threads", threads, builder::threads);
    apply(
        "--cache-limit", cacheLimit == null ? null : (long) cacheLimit << 20, builder::cacheLimit);
    for (String other : joined) {
      apply("--join", other, builder::join);
    }
    try (Worker worker = builder.startIsolated(processForTasks()).orThrow()) {
      session.serveUntilShutdown("listening on " + worker.address(), "Ctrl-C stops the worker.");
    }
    return 0;
  }

  private static <T> void apply(String option, @Nullable T value, Consumer<T> setting) {
    if (value != null) {
      HostSetup.blaming(option, () -> setting.accept(value));
    }
  }

  private ProcessBuilder processForTasks() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:+ExitOnOutOfMemoryError");
    Options.userFolder("XDG_CACHE_HOME", ".cache")
        .ifPresent(cache -> command.add("-XX:ErrorFile=" + cache.resolve("cluster/crash.log")));
    Pattern.compile("\\s+")
        .splitAsStream(System.getenv().getOrDefault("TENON_OPTS", ""))
        .filter(word -> !word.isEmpty())
        .forEach(command::add);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(requireNonNull(spec).root().commandLine().getParseResult().originalArgs());
    command.add(SERVE_TASKS);
    return new ProcessBuilder(command)
        .redirectOutput(ProcessBuilder.Redirect.INHERIT)
        .redirectError(ProcessBuilder.Redirect.INHERIT);
  }
}
