package dev.tenon.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.jobs.JobRef;
import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  private final Lifetime lifetime = Lifetime.create("test");
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  enum Quality {
    DRAFT,
    VERY_GOOD
  }

  @Command(name = "render", description = "Renders a scene.")
  record Render(
      @Argument(description = "The scene.") Path scene,
      @Argument List<Double> times,
      @Option(letter = 'o', description = "The picture.") Path output,
      @Option Optional<Integer> maxThreads,
      @Option(letter = 'v') boolean verbose,
      @Option(defaultValue = "draft") Quality quality,
      @Option(letter = 't') List<Id> tag,
      @Option(defaultValue = "1.5s") Duration limit)
      implements Command.Body {
    Render {
      if (maxThreads.orElse(1) < 1) {
        throw new IllegalArgumentException("--max-threads must be at least 1");
      }
    }

    @Override
    public void run(Invocation call) {
      call.out().print(List.of(scene, times, output, maxThreads, verbose, quality, tag, limit));
      call.out().close();
    }
  }

  @AfterEach
  void endLifetime() {
    lifetime.close();
  }

  private Result<?> register(Class<? extends Command.Body> type) {
    return lifetime.call(() -> Commands.register(type));
  }

  private Result<JobRef<Void>> launch(String line) {
    List<String> words = List.of(line.split(" ", -1));
    return Commands.launch(words.get(0), words.subList(1, words.size()), out, out);
  }

  private String run(String line) {
    launch(line).orThrow().getResult().orThrow();
    return out.toString(UTF_8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          é -o b                                   | [é, [], b, Optional.empty, false, DRAFT, [], PT1.5S]
          --output=b=c a -1.5 2e1 --max-threads 3  | [a, [-1.5, 20.0], b=c, Optional[3], false, DRAFT, [], PT1.5S]
          -vob -t x --tag y a --quality Very_Good  | [a, [], b, Optional.empty, true, VERY_GOOD, [x, y], PT1.5S]
          -o - --limit 2m --verbose=false -- --help | [--help, [], -, Optional.empty, false, DRAFT, [], PT2M]
          """)
  void optionsAreParsedByTheirTypes(String arguments, String expected) {
    register(Render.class).orThrow();

    assertThat(run("render " + arguments)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -o b                             | missing SCENE
          a                                | missing -o FILE
          a -o                             | -o needs a value: -o FILE
          a -o -v                          | -o needs a value: -o FILE
          a -o b -o c                      | --output takes one value, found 2
          a --output=                      | --output: expected a path, found ""
          a -o b --verbos                  | unknown option --verbos; did you mean --verbose?
          a -o b -v5                       | unknown option -5
          a 1,5 -o b                       | TIMES: expected a number such as 1.5, found "1,5"
          a NaN -o b                       | TIMES: expected a number such as 1.5, found "NaN"
          a -o b --max-threads 3000000000  | --max-threads: expected a whole number that fits 32 bits, found "3000000000"
          a -o b --max-threads 0           | --max-threads must be at least 1
          a -o b --quality best            | --quality: expected one of draft, very-good, found "best"
          a -o b --limit 5                 | --limit: expected a time such as 500ms, 2s, 5m or 1h, found "5"
          """)
  void aWrongCallIsRefusedWithTheUsage(String arguments, String complaint) {
    register(Render.class).orThrow();

    assertThat(launch("render " + arguments).error())
        .isInstanceOfSatisfying(
            IllegalArgumentError.class,
            e -> assertThat(e.message()).startsWith("render: " + complaint + "\nUsage: render "));
  }

  @Test
  void theHelpComesFromTheDeclaration() {
    register(Render.class).orThrow();

    assertThat(run("render --help"))
        .isEqualTo(
            """
            Usage: render SCENE [TIMES]... -o FILE [--max-threads N] [-v] [--quality draft|very-good] [-t ID]... [--limit TIME]
            Renders a scene.

              SCENE                          The scene.
              TIMES
              -o, --output FILE              The picture.
                  --max-threads N
              -v, --verbose
                  --quality draft|very-good  Default: draft
              -t, --tag ID
                  --limit TIME               Default: 1.5s
              -h, --help                     Shows this help.
            """);
  }

  @Test
  void twoArgumentsMayLookAlike() {
    @Command(name = "diff")
    record Diff(@Argument(label = "FILE") Path left, @Argument(label = "FILE") Path right)
        implements Command.Body {
      @Override
      public void run(Invocation call) {
        call.out().print(left + " " + right + "\n");
      }
    }
    register(Diff.class).orThrow();

    assertThat(run("diff a b")).isEqualTo("a b\n");
    assertThat(run("diff --help")).contains("\n  FILE\n  FILE\n");
  }

  @Test
  void anUnknownNameSuggestsTheNearest() {
    register(Render.class).orThrow();

    assertThat(launch("rendr").error().message())
        .isEqualTo("unknown command \"rendr\"; did you mean render?");
  }

  @Test
  void outputThatCannotBeWrittenFailsTheCommand() {
    register(Render.class).orThrow();
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("disk full");
          }
        };

    Result<Void> result =
        Commands.launch("render", List.of("a", "-o", "b"), full, out).orThrow().getResult();

    assertThat(result.error().message()).isEqualTo("cannot write the output");
  }

  @Command(name = "relay", singleInstance = true, repeatAfter = "0s")
  record Relay(@Argument String last) implements Command.Body {
    @Override
    public void run(Invocation call) {
      String message = Jobs.receive(String.class).orThrow();
      call.out().print(message);
      if (message.equals(last)) {
        throw new IllegalStateException("the end");
      }
    }
  }

  @Test
  void aCommandLoopsAsASingleInstanceAndGetsNotifications() {
    register(Relay.class).orThrow();
    assertThat(Commands.send("relay", "early").error().message()).contains("is not running");
    JobRef<Void> job = launch("relay c").orThrow();

    assertThat(launch("relay c").error().message()).startsWith("relay is already running");
    List.of("a", "b", "c").forEach(message -> Commands.send("relay", message).orThrow());

    assertThat(job.getResult().error().message()).isEqualTo("the end");
    assertThat(out.toString(UTF_8)).isEqualTo("abc");
    assertThat(launch("relay c").orThrow().cancelAndWait().isOk()).isTrue();
  }

  interface Idle extends Command.Body {
    @Override
    default void run(Invocation call) {}
  }

  @Test
  void aFaultyDeclarationIsRefusedAndLeavesNothing() {
    @Command(name = "x")
    record Bare(int n) implements Idle {}
    @Command(name = "x")
    record Untyped(@Option Object n) implements Idle {}
    @Command(name = "x")
    record Twice(@Option(letter = 'n') int a, @Option(letter = 'n') int b) implements Idle {}
    @Command(name = "x")
    record Late(@Argument Optional<Path> a, @Argument Path b) implements Idle {}
    @Command(name = "x")
    record Wrong(@Option(defaultValue = "many") int n) implements Idle {}
    @Command(name = "x")
    record Dash(@Option(letter = '-') int n) implements Idle {}
    @Command(name = "two words")
    record Spaced() implements Idle {}

    assertThat(register(Bare.class).error().message())
        .isEqualTo("the command x is faulty: n needs either @Option or @Argument");
    assertThat(register(Untyped.class).error().message()).contains("Object cannot be typed");
    assertThat(register(Twice.class).error().message()).contains("-n is taken");
    assertThat(register(Late.class).error().message()).contains("B must come before A");
    assertThat(register(Wrong.class).error().message()).contains("found \"many\"");
    assertThat(register(Dash.class).error().message()).contains("cannot name an option");
    assertThat(register(Spaced.class).error().message()).contains("cannot name a command");
    assertThat(Commands.registry().entries()).isEmpty();
  }
}
