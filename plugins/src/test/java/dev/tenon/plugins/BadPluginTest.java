package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Greeter;
import com.example.app.Probe;
import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.Id;
import dev.tenon.registries.Classes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each bad plugin lies beside a good one, which must start, and leaves nothing registered. */
class BadPluginTest extends HostFixture {
  private static final TestJar GOOD = plugin("good", "1.4").add(greeter("good.g", "G", "\"ok\""));

  @BeforeEach
  void addGoodPlugin() throws IOException {
    GOOD.into(folder);
  }

  @AfterEach
  void onlyTheGoodPluginIsRegistered() {
    assertThat(greet("good.g")).isEqualTo("ok");
    assertThat(isRegistered("bad.g")).isFalse();
  }

  private static TestJar bad(String... elements) {
    return plugin("bad", "1", elements).add(greeter("bad.g", "G", "1"));
  }

  @Test
  void halfCopiedEmptyAndCorruptJars() throws IOException {
    byte[] whole = bad().bytes();
    Files.write(folder.resolve("half.jar"), Arrays.copyOf(whole, whole.length / 2));
    Files.write(folder.resolve("empty.jar"), new byte[0]);
    whole[100] ^= 1;
    Files.write(folder.resolve("flipped.jar"), whole);

    assertThat(host.loadAll(folder).error())
        .isInstanceOfSatisfying(
            AggregatedError.class,
            e -> assertThat(e.headline()).isEqualTo("3 of 4 plugins failed"));

    for (String name : new String[] {"half.jar", "empty.jar", "flipped.jar"}) {
      assertThat(reason(name))
          .startsWith(name + " is damaged or half copied")
          .endsWith("copy or build it again");
    }
  }

  @Test
  void aJarWithAnyFlippedByteFailsAtOnceOrWorks() throws IOException {
    host.loadAll(folder).orThrow();
    byte[] whole = bad().bytes();
    Path jar = temporary.resolve("bad.jar");
    int refused = 0;
    for (int i = 0; i < whole.length; i++) {
      byte[] flipped = whole.clone();
      flipped[i] ^= 0x10;
      try (PluginHost other = builder().noCache().build()) {
        if (!other.load(Files.write(jar, flipped)).isOk()) {
          refused++;
        } else {
          assertThat(greet("bad.g")).as("byte %d", i).isEqualTo("1");
        }
      }
    }
    assertThat(refused).isBetween(whole.length / 2, whole.length - 1);
  }

  @Test
  void aDamagedLibraryOrClassFile() throws IOException {
    bad().into(folder.resolve("bad"));
    Files.writeString(Files.createDirectory(folder.resolve("bad/lib")).resolve("x.jar"), "text");
    plugin("other", "1").resource("other/X.class", "text".getBytes(UTF_8)).into(folder);
    loadWithFailures();

    assertThat(reason("bad")).startsWith("x.jar is damaged");
    assertThat(reason("other.jar"))
        .isEqualTo("other/X.class is not a valid class file: compile it again");
  }

  @Test
  void jarsWithoutOrWithTwoPluginClasses() throws IOException {
    TestJar.in("library").add("public class Library {}").into(folder);
    bad().add("@Plugin(id = \"twin\", version = \"1\") public class Twin {}").into(folder);
    loadWithFailures();

    assertThat(reason("library.jar")).startsWith("not a plugin: no class has @Plugin");
    assertThat(reason("bad.jar"))
        .isEqualTo("more than one class has @Plugin: bad.Main, bad.Twin. Keep one");
  }

  @Test
  void classesBelowTheRootOfTheJar() throws IOException {
    bad().writeClasses(folder.resolve("project/out"));
    loadWithFailures();

    assertThat(reason("project")).startsWith("out/bad/G.class must be at bad/G.class");
  }

  @Test
  void faultyVersionsAndRanges() throws IOException {
    bad(requires("good@newest")).into(folder);
    plugin("other", "${project.version}").into(folder);
    plugin("third", "1", requires("good ^1")).into(folder);
    loadWithFailures();

    assertThat(reason("bad")).startsWith("@Plugin of bad.Main: \"newest\" is not a version range");
    assertThat(reason("other")).contains("\"${project.version}\" is not a version");
    assertThat(reason("third")).contains("\"good ^1\" is not a plugin's Id");
  }

  @Test
  void anExportThatIsNoPackageAndADependencyNamedTwice() throws IOException {
    bad("exports = \"bad.api.*\"").into(folder);
    plugin("other", "1", requires("good@^1"), "optional = \"good\"").into(folder);
    loadWithFailures();

    assertThat(reason("bad")).contains("\"bad.api.*\" is not a package");
    assertThat(reason("other")).endsWith("it names good twice: keep one");
  }

  @Test
  void aDeclarationThatIsNotStatic() throws IOException {
    bad()
        .add(
            "class X { @Declare Registry<String> all = Registry.create(Id.of(\"x\"), String.class); }")
        .into(folder);
    plugin("other", "1")
        .add("class X { @Publish(\"x\") String make() { return \"\"; } }")
        .into(folder);
    loadWithFailures();

    assertThat(reason("bad")).contains("bad.X.all", "must be static");
    assertThat(reason("other")).contains("other.X.make", "must be static");
  }

  @Test
  void aMissingDependencyFailsItsDependentsWithThatCause() throws IOException {
    bad(requires("absent@^1")).into(folder);
    plugin("child", "1", requires("bad")).into(folder);
    plugin("grandchild", "1", requires("child")).into(folder);
    loadWithFailures();

    assertThat(reason("bad")).isEqualTo("requires absent@^1, which is not loaded");
    assertThat(reason("grandchild"))
        .isEqualTo("requires child, which failed: bad: requires absent@^1, which is not loaded");
    assertThat(info("child").error().orElseThrow().cause().orElseThrow().message())
        .isEqualTo("bad: " + reason("bad"));
  }

  @Test
  void aDependencyOfTheWrongVersion() throws IOException {
    bad(requires("good@^2.0")).into(folder);
    loadWithFailures();

    assertThat(reason("bad")).isEqualTo("requires good@^2.0, which has version 1.4");
  }

  @Test
  void aCycleIsPrinted() throws IOException {
    plugin("a", "1", requires("bad")).into(folder);
    bad(requires("x")).into(folder);
    plugin("x", "1", requires("y", "good")).into(folder);
    plugin("y", "1", requires("bad")).into(folder);
    loadWithFailures();

    assertThat(reason("bad")).startsWith("dependency cycle bad -> x -> y -> bad:");
    assertThat(reason("y")).startsWith("dependency cycle y -> bad -> x -> y:");
    assertThat(reason("a")).startsWith("requires bad, which failed: bad: dependency cycle");
  }

  @Test
  void aDuplicatePluginIdNamesBothFiles() throws IOException {
    plugin("good", "2").add(greeter("bad.g", "G", "1")).write(folder.resolve("later.jar"));
    loadWithFailures();

    assertThat(states()).containsExactly("good started", "good failed");
    assertThat(host.plugins().get(1).error().orElseThrow().message())
        .contains("duplicate Id", "good.jar", "later.jar");
  }

  @Test
  void aDuplicateClassIdNamesBothOwners() throws IOException {
    bad(requires("good")).add(greeter("good.g", "Twin", "2")).into(folder);
    loadWithFailures();

    assertThat(reason("bad")).contains("good.g", "bad");
  }

  @Test
  void anUnknownBase() throws IOException {
    bad().add("@Component(id = \"bad.x\", bases = \"nowhere\") public class X {}").into(folder);
    loadWithFailures();

    assertThat(reason("bad")).contains("bad.X", "nowhere");
  }

  @Test
  void aMissingSuperclass() throws IOException {
    bad()
        .add("public class Gone {}")
        .add("public class Middle extends Gone {}")
        .add("@Component(id = \"bad.x\") public class X extends Middle {}")
        .edit("bad/Gone.class", bytes -> null)
        .into(folder);
    loadWithFailures();

    assertThat(reason("bad")).startsWith("class bad.X needs its supertype bad.Gone");
  }

  @Test
  void aThrowingInitializer() throws IOException {
    TestJar.in("bad")
        .add(
            "@Plugin(id = \"bad\", version = \"1\") class Main { static int n = 1 / \"\".length(); }")
        .add(greeter("bad.g", "G", "1"))
        .into(folder);
    loadWithFailures();

    assertThat(reason("bad"))
        .isEqualTo("initializing bad.Main: java.lang.ArithmeticException: / by zero");
  }

  @Test
  void aThrowingHookLeavesNothingAndIsNotRetried() throws IOException {
    String start =
        """
        Lifetime.current().own(() -> Probe.log("closed"));
        throw new StackOverflowError("deep");\
        """;
    hooks("bad", "1", start, "Probe.log(\"stop\");").add(greeter("bad.g", "G", "1")).into(folder);
    loadWithFailures();
    host.load(plugin("later", "1").into(temporary)).orThrow();

    assertThat(reason("bad")).isEqualTo("start hook: java.lang.StackOverflowError: deep");
    assertThat(Probe.LOG).containsExactly("closed");
  }

  @Test
  void bytecodeForANewerJava() throws IOException {
    bad()
        .edit(
            "bad/Main.class",
            bytes -> {
              bytes[7] = 44 + 80;
              return bytes;
            })
        .into(folder);
    loadWithFailures();

    int running = Runtime.version().feature();
    assertThat(reason("bad"))
        .isEqualTo(
            "compiled for Java 80, but this is Java %d: compile it with --release %d",
            running, running);
  }

  @Test
  void aNewerJavasClassFileThatCannotBeParsed() throws IOException {
    bad()
        .edit(
            "bad/G.class",
            bytes -> {
              bytes[7] = 44 + 80;
              bytes[10] = 99; // The kind of the first constant.
              return bytes;
            })
        .into(folder);
    loadWithFailures();

    assertThat(reason("bad.jar")).startsWith("bad/G.class is compiled for Java 80, but this is");
  }

  @Test
  void verifyingFindsWhatWouldFailOnFirstUse() throws IOException {
    bad()
        .add("public class Gone {}")
        .add("public class Unmarked extends Gone {}")
        .add(
            "@Component(id = \"bad.x\") public class X implements Greeter { static int n = 1 / \"\".length(); public String greet() { return \"\"; } }")
        .edit("bad/Gone.class", bytes -> null)
        .into(folder);
    host.loadAll(folder).orThrow();
    assertThat(Classes.create(Id.of("bad.x"), Greeter.class).error().describe())
        .contains("by zero");

    use(builder().verify());
    loadWithFailures();

    assertThat(reason("bad")).contains("class bad.Unmarked", "bad/Gone", "class bad.X", "by zero");
  }

  @Test
  void verifyingFindsAComponentThatCannotBeCreated() throws IOException {
    bad()
        .add("@Component(id = \"bad.x\") public abstract class X implements Greeter {}")
        .into(folder);
    use(builder().verify());
    loadWithFailures();

    assertThat(reason("bad")).contains("bad.x", "greet");
  }
}
