package dev.tenon.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;

/** Calls the command as a user does, and builds plugins with plain javac and jar. */
final class Cli {
  record Outcome(int code, String out, String err) {}

  private Cli() {}

  static Outcome tenon(Object... arguments) throws IOException {
    return piped(new byte[0], arguments);
  }

  static Outcome piped(byte[] input, Object... arguments) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal = Terminal.of(new ByteArrayInputStream(input), out, err, false, false);
    int code = Main.run(words(arguments), terminal, session -> {});
    return new Outcome(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Starts the command in a JVM of its own, with its temporary files and cache in {@code home}. */
  static Process process(Path home, Object... arguments) throws IOException {
    List<String> command =
        words(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + Files.createDirectories(home.resolve("tmp")),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    command.addAll(words(arguments));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("XDG_CACHE_HOME", home.toString());
    builder.environment().put("LC_ALL", "C");
    return builder.start();
  }

  /** Builds {@code jar} from the source of one file, which needs no imports from the SDK. */
  @CanIgnoreReturnValue
  static Path build(Path jar, String source) throws IOException {
    Path work = Files.createTempDirectory(Files.createDirectories(jar.getParent()), ".build");
    String imports =
        """
        import dev.tenon.kernel.*; import dev.tenon.jobs.*; import dev.tenon.plugins.*;
        import dev.tenon.serialization.*; import java.nio.file.*; import java.util.*;
        """;
    Path file = Files.writeString(work.resolve("Source.java"), imports + source);
    Path classes = work.resolve("classes");
    tool("javac", "-encoding", "UTF-8", "-cp", tenon("classpath").out.strip(), "-d", classes, file);
    tool("jar", "--create", "--file", jar, "-C", classes, ".");
    return jar;
  }

  static void tool(String name, Object... arguments) {
    String[] words = words(arguments).toArray(new String[0]);
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
        .isZero();
  }

  private static List<String> words(Object... arguments) {
    return new ArrayList<>(Arrays.stream(arguments).map(String::valueOf).toList());
  }
}
