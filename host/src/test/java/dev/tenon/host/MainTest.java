package dev.tenon.host;

import static dev.tenon.host.Cli.build;
import static dev.tenon.host.Cli.tenon;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tenon.host.Cli.Outcome;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class MainTest {
  @TempDir static Path shared;
  static Path good;
  static Path mixed;
  @TempDir Path temporary;
  private final List<Process> children = new ArrayList<>();

  @AfterEach
  void endChildren() throws InterruptedException {
    for (Process child : children) {
      child.destroyForcibly().waitFor();
    }
  }

  private Process start(Object... arguments) throws IOException {
    Process child = Cli.process(temporary, arguments);
    children.add(child);
    return child;
  }

  @BeforeAll
  static void buildPlugins() throws IOException {
    good = shared.resolve("good");
    mixed = shared.resolve("mixed");
    Path jar =
        build(
            good.resolve("demo.jar"),
            """
            @Plugin(id = "demo", version = "1.2") class Demo {}
            @Component(id = "demo.class.thing") class Thing {}

            @Command(name = "echo", description = "Prints words.")
            record Echo(@Argument List<String> words, @Option boolean debug) implements Command.Body {
              public void run(Invocation call) {
                call.out().print("é" + words + debug + "\\n");
              }
            }
            @Command(name = "fail") record Fail() implements Command.Body {
              public void run(Invocation call) { throw new IllegalArgumentException("no\\033[2J"); }
            }
            @Command(name = "slow") record Slow(@Argument Optional<Path> draft) implements Command.Body {
              public void run(Invocation call) throws Exception {
                Jobs.progress().set(0.5);
                try {
                  if (draft.isPresent()) Files.writeString(draft.get(), "half");
                  call.out().print(draft.isPresent() ? "busy é\\n" : "");
                  new java.util.concurrent.CountDownLatch(1).await();
                } finally {
                  if (draft.isPresent()) Files.delete(draft.get());
                }
              }
            }
            """);
    build(
        mixed.resolve("needy.jar"),
        """
        @Plugin(id = "nee\\"dy]", version = "1", requires = {"demo", "gone"}, optional = "extra")
        class Needy {}
        """);
    Files.copy(jar, mixed.resolve("demo.jar"));
    build(mixed.resolve("library.jar"), "class Library {}");
  }

  @Test
  void aCommandGetsAllThatFollowsItsName() throws IOException {
    assertThat(tenon("--plugins", good, "run", "echo", "--debug", "@a", "--", "--plugins", "-h"))
        .isEqualTo(new Outcome(0, "é[@a, --plugins, -h]true\n", ""));
    assertThat(tenon("--plugins", good, "run", "echo", "--", "--debug").out())
        .isEqualTo("é[--debug]false\n");
    assertThat(tenon("--plugins", good, "run", "echo", "--help").out())
        .startsWith("Usage: echo [WORDS]... [--debug]\nPrints words.\n");
    assertThat(tenon("--plugins", good, "run", "--list").out())
        .isEqualTo("echo  Prints words.\nfail\nslow\n");
  }

  @Test
  void aFailureIsOneMessageWithoutATraceUnlessAskedFor() throws IOException {
    assertThat(tenon("--plugins", good, "run", "fail"))
        .isEqualTo(new Outcome(1, "", "tenon: no\\u001b[2J\n"));
    assertThat(tenon("--plugins", good, "--debug", "run", "fail").err())
        .contains("\tat ", "Fail.run(Source.java:");
  }

  @Test
  void runningOutOfMemoryNamesTheWayOut() throws IOException {
    Path jar =
        build(
            temporary.resolve("greedy.jar"),
            """
            @Plugin(id = "greedy", version = "1") class Greedy {}
            @Command(name = "eat") record Eat() implements Command.Body {
              public void run(Invocation call) { call.out().print(new long[Integer.MAX_VALUE].length); }
            }
            """);

    assertThat(tenon("--plugins", good, "--plugin", jar, "run", "eat").err())
        .endsWith("tenon: memory ran out: give the JVM more, as with TENON_OPTS=-Xmx4g\n");
  }

  @Test
  void aWrongCallExitsWithTwo() throws IOException {
    assertThat(tenon("--plugins", good, "run", "ecco"))
        .isEqualTo(
            new Outcome(
                2,
                "",
                "tenon: unknown command \"ecco\"; did you mean echo?\nTry: tenon run --list\n"));
    assertThat(tenon("--plugins", good, "run", "fail", "x"))
        .isEqualTo(new Outcome(2, "", "tenon: fail: unexpected argument \"x\"\nUsage: fail\n"));
    assertThat(tenon("render"))
        .isEqualTo(new Outcome(2, "", "tenon: unknown command \"render\"\nTry: tenon --help\n"));
    for (Outcome outcome :
        List.of(
            tenon(),
            tenon("run"),
            tenon("plugins", "--json", "--graph"),
            tenon("--plugins"),
            tenon("--plugins", "", "plugins"),
            tenon("plugins", "--js"),
            tenon("new", "hello", ""),
            Cli.piped("load ''".getBytes(UTF_8), "--plugins", good, "shell"),
            tenon("doc"))) {
      assertThat(outcome.code()).isEqualTo(2);
      assertThat(outcome.out()).isEmpty();
      assertThat(outcome.err()).isNotEmpty();
    }
  }

  @Test
  void helpAndVersionGoToStandardOutput() throws IOException {
    assertThat(tenon("--version").out()).matches("tenon \\d+\\.\\d+\\.\\d+.*\n");
    assertThat(tenon("--debug", "--version")).isEqualTo(tenon("--version"));
    assertThat(tenon("--help").out()).contains("run", "plugins", "registry", "doc", "shell", "new");
    assertThat(tenon("new", "--help").code()).isZero();
  }

  @Test
  void aMissingFolderOfPluginsIsAnError() throws IOException {
    Path absent = temporary.resolve("absent");
    assertThat(tenon("--plugins", absent, "plugins"))
        .isEqualTo(new Outcome(1, "", "tenon: " + absent + ": no such file or folder\n"));
  }

  @Test
  void failedPluginsAreListedAndTheOthersStillRun() throws IOException {
    Outcome listed = tenon("--plugins", mixed, "plugins", "--verify");
    assertThat(listed.code()).isEqualTo(1);
    assertThat(listed.out())
        .isEqualTo(
            """
            ID           VERSION  STATE    REASON
            demo         1.2      started
            library.jar           failed   not a plugin: no class has @Plugin. A library belongs in its plugin's lib/
            nee"dy]      1        failed   requires gone, which is not loaded
            """);

    Outcome ran = tenon("--plugins", mixed, "--disable", "library.jar", "run", "echo");
    assertThat(ran.code()).isZero();
    assertThat(ran.err()).contains("warning: nee\"dy] failed: requires gone");
  }

  @Test
  void aJarThatIsNoPluginIsOneMessageAndRunsNothing() throws IOException {
    String message =
        "tenon: %s: not a plugin: no class has @Plugin. A library belongs in its plugin's lib/\n"
            .formatted(mixed.resolve("library.jar"));

    assertThat(tenon("--plugins", mixed, "run", "echo")).isEqualTo(new Outcome(1, "", message));
    assertThat(tenon("--plugins", good, "--plugin", mixed.resolve("library.jar"), "run", "echo"))
        .isEqualTo(new Outcome(1, "", message));
  }

  @Test
  void aDamagedJarFailsAlone() throws IOException {
    Files.writeString(temporary.resolve("half.jar"), "PK");

    Outcome ran = tenon("--plugins", good, "--plugins", temporary, "run", "echo");

    assertThat(ran.code()).isZero();
    assertThat(ran.err()).startsWith("tenon: warning: half.jar failed: half.jar is damaged");
  }

  @Test
  void aValueMayBeTheNameOfACallOrStartWithAnAt() throws IOException {
    Path arguments = Files.writeString(temporary.resolve("arguments"), "expanded");

    assertThat(tenon("--plugins", good, "--share", "plugins", "plugins").code()).isZero();
    assertThat(tenon("--plugins", good, "--disable", "run", "run", "echo", "-5", "@" + arguments))
        .isEqualTo(
            new Outcome(
                0,
                "é[-5, @" + arguments + "]false\n",
                "tenon: warning: there is no plugin run to disable\n"));
  }

  @Test
  void pluginsAreListedAsJson() throws IOException {
    Outcome outcome = tenon("--plugins", mixed, "--disable", "demo", "plugins", "--json");

    JsonNode plugins = JsonMapper.shared().readTree(outcome.out());
    assertThat(plugins.findValuesAsString("state")).containsExactly("disabled", "failed", "failed");
    assertThat(plugins.get(0).get("version").asString()).isEqualTo("1.2");
    assertThat(plugins.get(0).get("reason").isNull()).isTrue();
    assertThat(plugins.get(2).get("id").asString()).isEqualTo("nee\"dy]");
    assertThat(plugins.get(2).get("reason").asString())
        .isEqualTo("requires demo, which is disabled");
    assertThat(tenon("--plugins", temporary, "plugins", "--json"))
        .isEqualTo(new Outcome(0, "[]\n", ""));
  }

  @Test
  void theGraphIsMermaid() throws IOException {
    assertThat(tenon("--plugins", mixed, "plugins", "--graph").out())
        .isEqualTo(
            """
            graph TD
              p1["demo 1.2"]
              p2["library.jar (failed)"]
              p3["nee#34;dy#93; 1 (failed)"]
              p4["gone (missing)"]
              p5["extra (missing)"]
              p3 --> p1
              p3 --> p4
              p3 -.-> p5
            """);
  }

  @Test
  void registriesShowWhoOwnsEachEntry() throws IOException {
    assertThat(tenon("--plugins", good, "registry").out())
        .containsPattern("(?m)^dev.tenon.registry.classes +tenon$")
        .containsPattern("(?m)^  demo.class.thing +demo$");
    assertThat(tenon("--plugins", good, "registry", "dev.tenon.registry.commands").out())
        .isEqualTo("ENTRY  OWNER\necho   demo\nfail   demo\nslow   demo\n");
    assertThat(tenon("--plugins", good, "registry", "commands").err())
        .contains("did you mean dev.tenon.registry.commands?");
  }

  @Test
  void aTraceHasTheCommandsJob() throws IOException {
    Path trace = temporary.resolve("trace.json");

    assertThat(tenon("--plugins", good, "run", "--trace", trace, "echo").code()).isZero();

    assertThat(JsonMapper.shared().readTree(trace).findValuesAsString("name")).contains("echo");
  }

  @Test
  void theShellReadsAPipe() throws IOException {
    String script =
        """
        # A comment, and then a blank line.

        load "%s"
        run echo 'a b' c\\ d ""
        run slow &
        jobs
        cancel 1
        wait
        run slow\t& # until the reload
        reload demo
        unload demo
        exit
        run echo unreached
        """
            .formatted(good.resolve("demo.jar"));

    Outcome outcome = Cli.piped(script.getBytes(UTF_8), "--plugins", temporary, "shell");

    assertThat(outcome.code()).as(outcome.toString()).isZero();
    assertThat(outcome.out())
        .startsWith("é[a b, c d, ]false\nJOB  NAME  PLUGIN  STATE")
        .contains("\n1    slow  demo")
        .endsWith("demo: its class loader was collected\n".repeat(2));
    assertThat(outcome.err())
        .contains("demo 1.2 started", "[1] slow cancelled", "[2] slow cancelled");
  }

  @Test
  void theShellGoesOnAfterAFailureAndExitsWithIt() throws IOException {
    String script = "\uFEFFunload absent\r\nrun echo ü\r\n";
    for (byte[] bytes : List.of(script.getBytes(UTF_8), script.substring(1).getBytes(UTF_16))) {
      assertThat(Cli.piped(bytes, "--plugins", good, "shell"))
          .isEqualTo(new Outcome(1, "é[ü]false\n", "tenon: no plugin absent is loaded\n"));
    }
    Outcome wrong =
        Cli.piped(
            "run 'x\nrun\u00a0echo\nfrob\nload\nhelp".getBytes(UTF_8), "--plugins", good, "shell");
    assertThat(wrong.code()).isEqualTo(2);
    assertThat(wrong.err())
        .contains(
            "quote ' is not closed",
            "column 4 has a no-break space",
            "unknown command \"frob\"",
            "PATH");
    assertThat(wrong.out()).contains("reload", "cancel");
  }

  @Test
  void theShellSendsTextThatLooksLikeAnOption() throws IOException {
    Outcome outcome = Cli.piped("send echo '-x y'".getBytes(UTF_8), "--plugins", good, "shell");

    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.err()).contains("is not running");
  }

  @Test
  void theShellWatchesASinglePlugin() throws Exception {
    Path jar = Files.copy(good.resolve("demo.jar"), temporary.resolve("demo.jar"));
    Path none = Files.createDirectory(temporary.resolve("none"));
    Process shell = start("--plugins", none, "--plugin", jar, "shell", "--watch");
    shell.outputWriter().append("run echo\n").flush();
    assertThat(shell.inputReader(UTF_8).readLine()).isEqualTo("é[]false");

    Files.delete(jar);

    assertThat(shell.errorReader().readLine()).isEqualTo("demo 1.2 stopped");
    shell.outputWriter().close();
    assertThat(shell.waitFor()).isZero();
  }

  @Test
  void aTerminalShowsAProgressBarAndErasesIt() throws Exception {
    CountDownLatch drawn = new CountDownLatch(1);
    ByteArrayOutputStream err =
        new ByteArrayOutputStream() {
          @Override
          public void flush() {
            drawn.countDown();
          }
        };
    Terminal terminal = Terminal.of(InputStream.nullInputStream(), err, err, false, true);

    int code =
        Main.run(
            List.of("--plugins", good.toString(), "run", "slow"),
            terminal,
            session ->
                new Thread(
                        () -> {
                          Uninterruptibles.awaitUninterruptibly(drawn);
                          session.interrupt();
                        })
                    .start());

    assertThat(code).isEqualTo(1);
    assertThat(err.toString(UTF_8))
        .contains("slow [############------------]  50%")
        .contains("\r\033[Ktenon: ");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It sends POSIX signals")
  void aSignalCancelsTheJobAndLetsItCleanUp() throws Exception {
    Path draft = temporary.resolve("draft");
    Process killed = busy(temporary.resolve("other"));
    Process process = busy(draft);
    assertThat(copies()).hasSize(2);
    killed.destroyForcibly().waitFor();

    process.toHandle().destroy();

    assertThat(process.waitFor()).isEqualTo(143);
    assertThat(draft).doesNotExist();
    assertThat(process.errorReader().lines()).singleElement().asString().contains("cancelled");
    assertThat(copies()).as("what the killed process left").hasSize(1);
    assertThat(start("--plugins", good, "run", "echo").waitFor()).isZero();
    assertThat(copies()).isEmpty();
  }

  private Process busy(Path draft) throws IOException {
    Process process = start("--plugins", good, "run", "slow", draft);
    BufferedReader out = process.inputReader(UTF_8);
    assertThat(out.readLine()).isEqualTo("busy é");
    return process;
  }

  private List<Path> copies() throws IOException {
    try (Stream<Path> files = Files.list(temporary.resolve("tmp"))) {
      return files.toList();
    }
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs bash")
  void bashCompletesCallsOptionsAndCommands() throws Exception {
    Path script = Files.writeString(temporary.resolve("completion"), tenon("completion").out());
    String session =
        """
        source "$0"
        tenon() { printf 'render  Renders\\n        really.\\nrecord\\nchecksum\\nre:%s\\n' "$1:$2"; }
        try() {
          COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"
          _tenon_with_commands; echo "${COMPREPLY[*]}"
        }
        try tenon reg; try tenon plugins --gr; try tenon --plugins x run re
        try tenon --plugins = run run re:; try tenon --plugins plugins ru
        """;

    Process bash = new ProcessBuilder("bash", "-c", session, script.toString()).start();

    assertThat(bash.inputReader().lines())
        .containsExactly(
            "registry", "--graph", "render record re:--plugins:x", "re:--plugins:run", "run");
  }
}
