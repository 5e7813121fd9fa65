package dev.tenon.compatibility;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.libraries.LibraryPlugin;
import java.io.File;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs {@link Application} for each library, on this JDK and on the one in TENON_SECOND_JDK. */
class RealLibrariesTest {
  private static final String PACKAGE = LibraryPlugin.class.getPackageName();
  private static final List<Path> CLASS_PATH =
      Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
          .map(Path::of)
          .toList();

  @TempDir Path temporary;

  static Stream<Arguments> librariesAndJdks() {
    return Stream.of(System.getProperty("java.home"), System.getenv("TENON_SECOND_JDK"))
        .filter(Objects::nonNull)
        .flatMap(
            jdk ->
                Arrays.stream(Library.values())
                    .map(library -> Arguments.of(library, Path.of(jdk))));
  }

  @ParameterizedTest
  @MethodSource("librariesAndJdks")
  void itWorksThroughThreeReloadsAndIsFreedOrItsHolderIsNamed(Library library, Path jdk)
      throws Exception {
    String output = run(library.use, library.jars, jdk, List.of());

    if (library.holder.isEmpty()) {
      assertThat(output.lines()).contains("freed");
    } else {
      assertThat(output).contains("held by " + library.holder).doesNotContain("is not known");
      // A hold that is only soft is worded differently, and may remain.
      assertThat(run(library.use, library.jars, jdk, List.of(library.remedy)))
          .doesNotContain("held by", "is not known");
    }
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "TENON_SECOND_JDK", matches = ".+")
  void aVirtualThreadIsNamed() throws Exception {
    assertThat(run("VirtualThreadUse", "", Path.of(System.getenv("TENON_SECOND_JDK")), List.of()))
        .contains(
            "held by the virtual thread \"forgotten\", which is running", "live thread: forgotten");
  }

  private String run(String use, String jars, Path jdk, List<String> options) throws Exception {
    boolean shares = options.stream().anyMatch(option -> option.startsWith("-Dshare"));
    Path scratch = Files.createTempDirectory(temporary, "tmp");
    Path log = temporary.resolve("log");
    List<String> command =
        new ArrayList<>(
            List.of(
                jdk.resolve("bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.awt.headless=true",
                "-Djava.io.tmpdir=" + scratch,
                // Libraries look this machine's name up, which must not reach a name server.
                "-Djdk.net.hosts.file="
                    + Files.writeString(temporary.resolve("hosts"), "127.0.0.1 localhost\n"),
                "-Duse=" + PACKAGE + "." + use,
                "-cp",
                applicationClassPath(shares ? jars : "")));
    command.addAll(options);
    command.addAll(List.of(Application.class.getName(), writePlugin(use, jars).toString()));
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      process.waitFor();
    } finally {
      process.destroyForcibly();
    }
    String output = Files.readString(log);
    assertThat(process.exitValue()).as(output).isZero();
    assertThat(output.lines()).as(output).filteredOn("command: 42"::equals).hasSize(4);
    assertThat(output.lines()).as(output).filteredOn("call: 42"::equals).hasSize(4);
    assertThat(output.lines()).as(output).filteredOn("extension: 42"::equals).hasSize(4);
    assertThat(output).doesNotContain("error: ");
    assertThat(scratch.toFile().list()).noneMatch(name -> name.startsWith("tenon-"));
    return output;
  }

  /** The application has Tenon and its own class, and only those libraries that it shares. */
  private static String applicationClassPath(String sharedJars) {
    Predicate<String> isTenons =
        Pattern.compile(
                "(test-)?classes|(tenon|guava|failureaccess|asm|classgraph|jspecify|jackson-annotations)-.*|jackson-\\w+-3.*|"
                    + sharedJars)
            .asMatchPredicate();
    return CLASS_PATH.stream()
        .filter(entry -> isTenons.test(entry.getFileName().toString()))
        .map(Path::toString)
        .collect(joining(File.pathSeparator));
  }

  private Path writePlugin(String use, String jars) throws Exception {
    Path plugin = Files.createTempDirectory(temporary, "plugin");
    Path lib = Files.createDirectory(plugin.resolve("lib"));
    for (Path jar : CLASS_PATH) {
      if (jar.getFileName().toString().matches(jars)) {
        Files.copy(jar, lib.resolve(jar.getFileName()));
      }
    }
    Path compiled =
        Path.of(LibraryPlugin.class.getResource("LibraryPlugin.class").toURI()).getParent();
    Path classes =
        Files.createDirectories(plugin.resolve("classes").resolve(PACKAGE.replace('.', '/')));
    try (DirectoryStream<Path> own =
        Files.newDirectoryStream(compiled, "{LibraryPlugin,Use,Sql.,%s}*".formatted(use))) {
      for (Path file : own) {
        Files.copy(file, classes.resolve(file.getFileName()));
      }
    }
    return plugin;
  }
}
