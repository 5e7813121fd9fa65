package dev.tenon.benchmarks.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.benchmarks.Experiment;
import dev.tenon.benchmarks.Figure;
import dev.tenon.benchmarks.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The time of two calls of the checkout's launcher, from spawning it to its exit. */
public final class StartCommand implements Experiment {
  /** Called by the runner. */
  public StartCommand() {}

  @Override
  public List<Row> run(boolean quick) throws Exception {
    List<Figure> figures =
        StartPlugins.inTurns(
            quick ? 4 : 15,
            List.of(() -> time("--version", "tenon "), () -> time("plugins", "started")));
    return List.of(
        new Row(
            "`tenon --version`",
            "the limit",
            figures.get(0),
            Figure.exact(0.4e9, "ns"),
            1,
            Double.NaN),
        new Row(
            "`tenon plugins`",
            "the limit",
            figures.get(1),
            Figure.exact(0.8e9, "ns"),
            1,
            Double.NaN));
  }

  private static double time(String argument, String expected)
      throws IOException, InterruptedException {
    Path launcher = Path.of(System.getProperty("tenon.checkout"), "tenon");
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(launcher.toString(), argument).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0 || !output.contains(expected)) {
      throw new IllegalStateException("tenon " + argument + " printed: " + output);
    }
    return (double) (System.nanoTime() - start);
  }
}
