package dev.tenon.benchmarks.samples;

import dev.tenon.benchmarks.Experiment;
import dev.tenon.benchmarks.Figure;
import dev.tenon.benchmarks.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Whole runs of the render command. They take too long for the quick mode, which has no row. */
public final class RenderOnTwoThreads implements Experiment {
  private static final Path CHECKOUT = Path.of(System.getProperty("tenon.checkout"));
  private static final int ROUNDS = 5;

  /** Called by the runner. */
  public RenderOnTwoThreads() {}

  @Override
  public List<Row> run(boolean quick) throws Exception {
    if (quick) {
      return List.of();
    }
    Path first = Files.createTempFile("tenon-benchmark", ".png");
    Path second = Files.createTempFile("tenon-benchmark", ".png");
    List<Double> one = new ArrayList<>();
    List<Double> two = new ArrayList<>();
    try {
      for (int round = 0; round < ROUNDS; round++) {
        one.add(time(1, first));
        two.add(time(2, second));
        if (Files.mismatch(first, second) >= 0) {
          throw new IllegalStateException("the picture depends on the number of threads");
        }
      }
    } finally {
      Files.delete(first);
      Files.delete(second);
    }
    return List.of(
        new Row(
            "Render 1920 × 960 on two threads",
            "one thread",
            Figure.of(two, "ns"),
            Figure.of(one, "ns"),
            1 / 1.7,
            Double.NaN));
  }

  private static double time(int threads, Path picture) throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(
                CHECKOUT.resolve("tenon").toString(),
                "run",
                "render",
                CHECKOUT.resolve("examples/scene.json").toString(),
                "--output=" + picture,
                "--width=1920",
                "--threads=" + threads)
            .inheritIO();
    long start = System.nanoTime();
    if (command.start().waitFor() != 0) {
      throw new IllegalStateException("the render command failed");
    }
    return (double) (System.nanoTime() - start);
  }
}
