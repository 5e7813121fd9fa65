package dev.tenon.host;

import dev.tenon.jobs.JobRef;
import dev.tenon.jobs.Trace;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.Result;
import dev.tenon.plugins.CommandEntry;
import dev.tenon.plugins.Commands;
import dev.tenon.plugins.PluginHost;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Runs a plugin's command. `run NAME --help` explains it.")
final class RunCommand implements Step {
  @Option(names = "--list", description = "Lists the commands.")
  boolean list;

  @Option(names = "--trace", paramLabel = "FILE", description = "Writes a timeline for Perfetto.")
  @Nullable Path trace;

  @Parameters(paramLabel = "NAME ARGS", description = "The command and its arguments.")
  List<String> words = new ArrayList<>();

  private @Nullable Background background;

  void inBackground(Background jobs) {
    background = jobs;
  }

  @Override
  public int run(Session session) {
    if (list != words.isEmpty()) {
      throw new WrongCall("give either the name of a command, or --list to see them");
    }
    PluginHost host = list ? session.host() : session.hostToRun();
    boolean someFailed = host.plugins().stream().anyMatch(p -> p.error().isPresent());
    Terminal terminal = session.terminal();
    if (list) {
      terminal.table(
          Commands.registry().values().stream()
              .map(command -> List.of(command.name(), command.description()))
              .toList());
      return 0;
    }
    Result<CommandEntry> known = Commands.get(words.get(0));
    if (!known.isOk()) {
      throw new WrongCall(
          known.error().message()
              + (someFailed ? "\nIt may belong to a plugin that failed." : "")
              + "\nTry: tenon run --list");
    }
    if (trace == null) {
      launch(session);
      return 0;
    }
    if (background != null) {
      throw new WrongCall("--trace needs a run in the foreground");
    }
    Trace recording = Trace.start(trace).orThrow();
    try (recording) {
      launch(session);
    }
    return 0;
  }

  private void launch(Session session) {
    if (background != null) {
      background.add(start(session.terminal()));
    } else {
      session.await(() -> start(session.terminal())).orThrow();
    }
  }

  private JobRef<Void> start(Terminal terminal) {
    Result<JobRef<Void>> launched =
        Commands.launch(
            words.get(0), words.subList(1, words.size()), terminal.out(), terminal.err());
    if (!launched.isOk() && launched.error() instanceof IllegalArgumentError wrong) {
      throw new WrongCall(wrong.message());
    }
    return launched.orThrow();
  }
}
