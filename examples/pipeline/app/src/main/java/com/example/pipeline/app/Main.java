package com.example.pipeline.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.kernel.Result;
import dev.tenon.plugins.OpenDocument;
import dev.tenon.plugins.PluginEvent;
import dev.tenon.plugins.PluginHost;
import dev.tenon.serialization.Documents;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Filters the standard input through a saved pipeline, and reloads steps whose JARs change. */
public final class Main {
  private static final int BATCH = 1000;

  private Main() {}

  /** Takes the folder of the plugins and the pipeline document. */
  public static void main(String[] arguments) {
    if (arguments.length != 2) {
      System.err.println("usage: pipeline PLUGINS DOCUMENT");
      System.exit(2);
    }
    Result<Void> outcome = Result.attempt(() -> run(Path.of(arguments[0]), Path.of(arguments[1])));
    if (!outcome.isOk()) {
      System.err.println(outcome.error().describe());
      System.exit(1);
    }
  }

  private static void run(Path plugins, Path file) throws IOException {
    try (PluginHost host = PluginHost.builder().share("com.example.pipeline.api").build()) {
      host.events().observe(Main::report);
      host.watch(plugins).orThrow();
      OpenDocument<Pipeline> pipeline =
          host.keepOpen(
              Documents.read(file, Pipeline.ID, Pipeline.class).orThrow(), Pipeline.class);

      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8.newDecoder()));
      PrintStream out = new PrintStream(System.out, true, UTF_8);
      for (List<String> next = readBatch(in); !next.isEmpty(); next = readBatch(in)) {
        List<String> lines = next;
        // A reload waits for the batch, so no line meets two versions of a step.
        pipeline.use(document -> document.content().apply(lines)).orThrow().forEach(out::println);
      }
    }
  }

  /** Waits for one line, and takes along those that are there already. */
  private static List<String> readBatch(BufferedReader in) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      lines.add(line);
      if (lines.size() == BATCH || !in.ready()) {
        break;
      }
    }
    return lines;
  }

  private static void report(PluginEvent event) {
    if (event.kind() == PluginEvent.Kind.STARTED) {
      System.err.println("started " + event.plugin().id() + " " + event.plugin().version());
    }
    event.error().ifPresent(error -> System.err.println(error.describe()));
  }
}
