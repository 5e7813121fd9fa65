package dev.tenon.distribution;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types into the shell through a pseudo-terminal, which util-linux's {@code script} provides. */
class ShellOnATerminalTest {
  private static final String CTRL_C = "\003";
  private static final String ARROW_UP = "\033OA";

  @TempDir Path home;
  private Process shell;
  private Reader screen;

  @BeforeEach
  void start() throws IOException {
    assumeTrue(
        System.getProperty("os.name").equals("Linux") && Files.exists(Path.of("/usr/bin/script")));
    Files.copy(Call.SCENE, Files.createDirectory(home.resolve("my scenes")).resolve("scene.json"));
    // A damaged history: bytes that are not UTF-8, and an entry that ends within an escape.
    Files.write(
        Files.createDirectory(home.resolve("tenon")).resolve("history"),
        "1:caf\u00e9\n2:cut\\\n".getBytes(ISO_8859_1));
    String command = "stty cols 200 rows 50; exec '" + Call.tenonWith().get(0) + "' shell";
    ProcessBuilder builder =
        new ProcessBuilder("script", "-qefc", command, "/dev/null").directory(home.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "TERM",
                "xterm",
                "SHELL",
                "/bin/sh",
                "XDG_STATE_HOME",
                home.toString(),
                "TENON_OPTS",
                "-Xshare:auto",
                "XDG_CACHE_HOME",
                home.toString(),
                "XDG_CONFIG_HOME",
                home.toString()));
    shell = builder.start();
    screen = shell.inputReader(UTF_8);
    // A test that waits in vain is interrupted, which does not end a read.
    var unused =
        CompletableFuture.runAsync(
            shell::destroyForcibly, CompletableFuture.delayedExecutor(100, TimeUnit.SECONDS));
  }

  @AfterEach
  void stop() {
    if (shell != null) {
      shell.destroyForcibly();
    }
  }

  private void await(String text) throws IOException {
    StringBuilder seen = new StringBuilder();
    while (seen.indexOf(text) < 0) {
      int c = screen.read();
      assertThat(c).as("waiting for %s in %s", text, seen).isNotNegative();
      seen.append((char) c);
    }
  }

  private void type(String keys) throws IOException {
    shell.getOutputStream().write(keys.getBytes(UTF_8));
    shell.getOutputStream().flush();
  }

  /** Returns the keys by which a terminal marks text as pasted. */
  private static String pasted(String text) {
    return "\033[200~" + text + "\033[201~";
  }

  private void enter(String keys, String expected) throws IOException {
    await("tenon> ");
    type(keys + "\r");
    await(expected);
  }

  @Test
  void itCompletesRemembersAndSurvivesCtrlC() throws Exception {
    enter("disab\tdev.tenon.samples.che\t", "dev.tenon.samples.checksums: its class loader");
    enter("settings p token hunter2", "no plugin p");
    enter("run rend\tmy\tsc\t--wid\t7000 -o out.png", "render [");
    type(CTRL_C);
    await("render was cancelled");
    await("tenon> ");
    type("half a line" + CTRL_C);
    enter("regsitry", "did you mean registry?");
    enter(ARROW_UP, "did you mean registry?");
    enter(pasted("regsitry\nplugisn"), "did you mean registry?");
    await("did you mean plugins?");
    await("tenon> ");
    type("\004");

    assertThat(shell.waitFor()).isZero();
    assertThat(home.resolve("tenon/history"))
        .content()
        .contains("disable dev.tenon.samples.checksums")
        .doesNotContain("hunter2");
  }
}
