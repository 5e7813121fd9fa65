package dev.tenon.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A process, started as a user would start it, with its output in files. */
final class Call {
  static final Path CHECKOUT = Path.of(System.getProperty("tenon.checkout")).normalize();
  static final Path INSTALLATION = Path.of(System.getProperty("tenon.installation"));
  static final Path SCENE = CHECKOUT.resolve("examples/scene.json");

  private static final Path SCRATCH = INSTALLATION.resolveSibling("test-scratch");

  final Process process;
  private final Path out;
  private final Path err;

  record Outcome(int code, String out, String err) {
    /** Returns the standard output of a call that succeeded and had nothing to remark. */
    String quietly() {
      assertThat(err).isEmpty();
      assertThat(code).isZero();
      return out;
    }

    /** Returns the message of a call that failed, which must not have a stack trace. */
    String failure(int expectedCode) {
      assertThat(code).as(err).isEqualTo(expectedCode);
      assertThat(err).doesNotContain("\tat ", "Exception");
      return err.strip();
    }
  }

  Call(Path folder, Map<String, String> environment, List<String> command) throws IOException {
    Files.createDirectories(SCRATCH);
    out = Files.createTempFile(SCRATCH, "out", ".txt");
    err = Files.createTempFile(SCRATCH, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"));
    builder.environment().put("XDG_CACHE_HOME", SCRATCH.resolve("cache").toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    process = builder.start();
    process.getOutputStream().close();
  }

  static List<String> tenonWith(String... arguments) {
    List<String> command = new ArrayList<>(List.of(INSTALLATION.resolve("bin/tenon").toString()));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Runs the packaged command in {@code folder}. */
  static Outcome tenon(Path folder, String... arguments) throws Exception {
    return new Call(folder, Map.of(), tenonWith(arguments)).finish();
  }

  static Outcome shell(Path folder, String script) throws Exception {
    return new Call(folder, Map.of(), List.of("sh", "-ec", script)).finish();
  }

  Outcome finish() throws Exception {
    try {
      return new Outcome(process.waitFor(), read(out), read(err));
    } finally {
      process.destroyForcibly();
    }
  }

  private static String read(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), UTF_8);
    Files.delete(file);
    return text;
  }
}
