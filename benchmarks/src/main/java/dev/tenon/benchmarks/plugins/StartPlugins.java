package dev.tenon.benchmarks.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.tenon.benchmarks.Experiment;
import dev.tenon.benchmarks.Figure;
import dev.tenon.benchmarks.Row;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * The time from spawning a JVM until its plugins are ready, or until it has an object of each
 * component. Both sides get default JVM options and only their own libraries.
 */
public final class StartPlugins implements Experiment {
  private static final int PLUGINS = 200;
  private static final int MANY = 10 * PLUGINS;
  private static final String WORK = "Start 200 plugins";
  private static final String TENON_JARS =
      "(tenon-(?!host|testing)|guava|failureaccess|asm|semver4j|classgraph|jackson).*";
  private static final String PF4J_JARS = "(pf4j|slf4j|java-semver).*";

  /** Called by the runner. */
  public StartPlugins() {}

  @Override
  public List<Row> run(boolean quick) throws Exception {
    Path work = Files.createTempDirectory("tenon-benchmark");
    try {
      return measure(work, quick ? 3 : 12);
    } finally {
      MoreFiles.deleteRecursively(work, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static List<Row> measure(Path work, int rounds) throws Exception {
    Path ours = GeneratedPlugins.TENON.write(work.resolve("tenon"), PLUGINS);
    Path many = GeneratedPlugins.TENON.write(work.resolve("many"), MANY);
    Path theirs = GeneratedPlugins.PF4J.write(work.resolve("pf4j"), PLUGINS);
    Path cache = work.resolve("cache");
    List<Figure> figures =
        inTurns(
            rounds,
            List.of(
                () -> time(TenonApplication.class, ours, PLUGINS, false, cache),
                () -> time(TenonApplication.class, ours, PLUGINS, true, cache),
                () -> time(TenonApplication.class, ours, PLUGINS, false, emptyFolderIn(work)),
                () -> time(TenonApplication.class, ours, PLUGINS, true, emptyFolderIn(work)),
                () -> time(Pf4jApplication.class, theirs, PLUGINS, false, cache),
                () -> time(Pf4jApplication.class, theirs, PLUGINS, true, cache),
                () -> time(TenonApplication.class, many, MANY, false, cache) / MANY));
    Figure ready = figures.get(0);
    Figure each = new Figure(ready.value() / PLUGINS, ready.error() / PLUGINS, "ns", Double.NaN);
    return List.of(
        new Row(WORK + ", cached: ready", "PF4J", ready, figures.get(4), 0.8, 0.4),
        new Row(
            WORK + ", cached: 2,000 created", "PF4J", figures.get(1), figures.get(5), 1.1, 0.85),
        new Row(WORK + ", no cache: ready", "PF4J", figures.get(2), figures.get(4), 2.3, 1),
        new Row(WORK + ", no cache: 2,000 created", "PF4J", figures.get(3), figures.get(5), 2.3, 1),
        new Row(
            "Start 2,000 plugins, per plugin",
            "Tenon with 200",
            figures.get(6),
            each,
            1,
            Double.NaN));
  }

  private static Path emptyFolderIn(Path work) throws IOException {
    return Files.createTempDirectory(work, "empty");
  }

  /** Measures the sides in turns, after a round that fills the caches. */
  static List<Figure> inTurns(int rounds, List<Callable<Double>> sides) throws Exception {
    List<List<Double>> samples = sides.stream().<List<Double>>map(s -> new ArrayList<>()).toList();
    for (int round = 0; round <= rounds; round++) {
      for (int side = 0; side < sides.size(); side++) {
        samples.get(side).add(sides.get(side).call());
      }
    }
    return samples.stream().map(all -> Figure.of(all.subList(1, all.size()), "ns")).toList();
  }

  private static double time(Class<?> main, Path folder, int plugins, boolean create, Path cache)
      throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath(main == TenonApplication.class ? TENON_JARS : PF4J_JARS),
                main.getName(),
                folder.toString(),
                create ? "create" : "ready",
                cache.toString())
            .redirectErrorStream(true);
    long start = System.nanoTime();
    Process process = command.start();
    try (BufferedReader output = process.inputReader(UTF_8)) {
      String line = output.readLine();
      long elapsed = System.nanoTime() - start;
      String rest = output.lines().collect(joining("\n"));
      String expected = String.valueOf(GeneratedPlugins.checksum(plugins, create));
      if (process.waitFor() != 0 || !expected.equals(line)) {
        throw new IllegalStateException(main + " should print " + expected + ": " + line + rest);
      }
      return (double) elapsed;
    }
  }

  /** Returns the matching JARs, then the folder with the applications. */
  private static String classPath(String jars) {
    List<File> all =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(File::new)
            .toList();
    List<File> own = new ArrayList<>(all);
    own.removeIf(file -> !file.getName().matches(jars));
    all.stream().filter(File::isDirectory).forEach(own::add);
    return own.stream().map(File::toString).collect(joining(File.pathSeparator));
  }
}
