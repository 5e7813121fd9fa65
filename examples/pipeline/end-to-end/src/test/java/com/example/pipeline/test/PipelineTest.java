package com.example.pipeline.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the application as a consumer of the libraries would: no flags, and no warnings. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PipelineTest {
  private static final Path BUILT = Path.of(System.getProperty("built"));
  private static final String MAIN = "com.example.pipeline.app.Main";

  static Stream<List<String>> launches() {
    String lib = BUILT.resolve("lib").toString();
    return Stream.of(System.getProperty("java.home"), System.getenv("TENON_SECOND_JDK"))
        .filter(Objects::nonNull)
        .map(home -> Path.of(home, "bin", "java").toString())
        .flatMap(
            java ->
                Stream.of(
                    List.of(java, "-cp", lib + "/*", MAIN),
                    List.of(java, "-p", lib, "-m", "com.example.pipeline/" + MAIN)));
  }

  @ParameterizedTest
  @MethodSource("launches")
  void aStepIsReloadedWhileThePipelineRuns(List<String> launch, @TempDir Path folder)
      throws Exception {
    Path plugins = Files.createDirectory(folder.resolve("my plugins #1 100%"));
    Files.copy(BUILT.resolve("jars/basics.jar"), plugins.resolve("basics.jar"));
    Files.copy(BUILT.resolve("jars/quotes-1.jar"), plugins.resolve("quotes.jar"));
    Path next = Files.copy(BUILT.resolve("jars/quotes-2.jar"), folder.resolve("next.jar"));
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.concat(launch.stream(), Stream.of(plugins.toString(), "../pipeline.json"))
                .toList());
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"));
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    Process app = builder.start();
    try (BufferedReader out = app.inputReader(UTF_8);
        BufferedReader err = app.errorReader(UTF_8)) {
      try (PrintStream in = new PrintStream(app.getOutputStream(), true, UTF_8)) {
        assertThat(err.readLine()).isEqualTo("started com.example.basics 1.0");
        assertThat(err.readLine()).isEqualTo("started com.example.quotes 1.0");
        in.println("  it's   here ");
        assertThat(out.readLine()).isEqualTo("'it's here'");

        Files.move(next, plugins.resolve("quotes.jar"), ATOMIC_MOVE);
        assertThat(err.readLine()).isEqualTo("started com.example.quotes 2.0");
        in.println("it's  new\nand\tin order");
      }
      assertThat(out.lines()).containsExactly("'it''s new'", "'and in order'");
      assertThat(err.lines()).isEmpty();
      assertThat(app.waitFor()).isZero();
    } finally {
      app.destroyForcibly();
    }
  }
}
