package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.plugin;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Probe;
import dev.tenon.kernel.Id;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether plugins link, as verifying and reloading find out. */
class LinkingTest extends HostFixture {
  private static final Id BASE = Id.of("base");
  private static final String FAULTY_DESCRIPTION =
      "class Shape { int n; static void describeIO(Describer<Shape> io) { throw new IllegalStateException(\"typo\"); } }";

  private static TestJar base(String version, String api) {
    return logging("base", version).add(api);
  }

  private static TestJar user(Path against, String statement, String... elements) {
    return plugin("a", "1", elements)
        .against(against)
        .add("class User { void use(Object o) throws Throwable { " + statement + " } }");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          class Api { public static int price(String s) { return 1; } } | class Api { public static long price(String s) { return 1; } } | base.Api.price(""); | the method int base.Api.price(String), which does not exist; there is the method long base.Api.price(String)
          class Api { public int size; }          | class Api {}                           | new base.Api().size++;              | the field int base.Api.size, which does not exist
          class Api { public int size; }          | class Api { public final int size = 1; } | new base.Api().size = 2;          | to assign the field int base.Api.size, which is final
          class Api {}                            | class Api { public Api(int n) {} }     | new base.Api();                     | the constructor base.Api(), which does not exist
          class Api {}                            | class Other {}                         | o = base.Api[].class;               | the class base.Api, which is missing
          class Api {}                            | abstract class Api {}                  | new base.Api();                     | the class base.Api, which is abstract
          class Api { public static void go() {} } | class Api { public void go() {} }     | Runnable r = base.Api::go;          | the method void base.Api.go(), which is not static
          class Api { public void go() {} }       | class Api { void go() {} }             | ((base.Api) o).go();                | the method void base.Api.go(), which is not public
          class Api { public void go() {} }       | interface Api { void go(); }           | ((base.Api) o).go();                | the class base.Api, which is an interface
          interface Api { void go(); }            | interface Api { void go(int n); }      | base.Api api = () -> {};            | to implement the method void base.Api.go(int), which it does not
          interface Api {}                        | interface Api { void go(); }           | new base.Api() {};                  | to implement the method void base.Api.go(), which it does not
          """)
  void aChangedApiFailsVerifyingAndRefusesAReload(
      String before, String after, String use, String gap) throws IOException {
    Path base = base("1", "public " + before).into(folder);
    user(base, use, requires("base")).into(folder);
    host.loadAll(folder).orThrow();
    base("2", "public " + after).into(folder);

    assertThat(host.reload(BASE).error().describe())
        .contains("the reload was refused", "it would break a: class a.User", "needs " + gap);
    assertThat(Probe.LOG).containsExactly("start base 1");

    use(builder().verify());
    loadWithFailures();
    assertThat(reason("a")).contains("class a.User", "needs " + gap);
  }

  @Test
  void aClassThatTheApplicationHasIsAnsweredWithThePackageToShare() throws IOException {
    user(TestJar.locationOf(Test.class), "o = org.junit.jupiter.api.Test.class;").into(folder);

    use(builder().verify());
    loadWithFailures();

    assertThat(reason("a"))
        .contains("the application has that class, so let the host share org.junit.jupiter.api,");
  }

  @Test
  void theErrorNamesTheCallerWhatIsMissingAndTheWayOut() throws IOException {
    Path library =
        TestJar.in("org.library")
            .add("public class Tool { public static void run() {} }")
            .into(temporary);
    user(library, "org.library.Tool.run();").into(folder);
    use(builder().verify());
    loadWithFailures();

    assertThat(reason("a"))
        .isEqualTo(
            "class a.User, in use(), needs the class org.library.Tool, which is missing: put its"
                + " library in lib/, require the plugin that exports it, or let the host share it");
  }

  @Test
  void membersThatMovedUpAndTheJvmsSpecialCallsLink() throws IOException {
    Path base =
        base("1", "public class Api { public int n; public void go() {} public void run() {} }")
            .into(folder);
    String use =
        """
        base.Api api = new base.Api(); api.go(); api.run(); api.n++;
        int[] copy = new int[1].clone();
        int n = (int) java.lang.invoke.MethodHandles.constant(int.class, 1).invokeExact();
        Comparator<String> order = (a, b) -> n;
        order.toString();\
        """;
    user(base, use, requires("base")).into(folder);
    use(builder().verify());
    host.loadAll(folder).orThrow();
    base("2", "public class Api extends Parent implements Runs {}")
        .add("public class Parent { public int n; public void go() {} }")
        .add("public interface Runs { default void run() {} }")
        .into(folder);

    host.reload(BASE).orThrow();

    assertThat(info("a").warnings()).isEmpty();
  }

  @Test
  void gapsInLibrariesAndBehindOptionalDependenciesAreWarnings() throws IOException {
    Path absent = base("1", "public class Api {}").into(temporary);
    String page = "public class Page extends base.Api {}";
    user(absent, "new base.Api();", "optional = \"base\"").into(folder);
    plugin("b", "1")
        .against(absent)
        .add("org.logging", page)
        .add("b.shaded.logging", page)
        .into(folder.resolve("b"));
    TestJar.in("org.other").against(absent).add(page).into(folder.resolve("b/lib"));
    use(builder().verify());

    host.loadAll(folder).orThrow();

    assertThat(info("a").warnings())
        .singleElement()
        .asString()
        .contains("optional dependency", "a.User", "base.Api");
    assertThat(info("b").warnings())
        .satisfiesExactly(
            relocated ->
                assertThat(relocated).startsWith("the merged library b.shaded does not link"),
            merged -> assertThat(merged).startsWith("the merged library org.logging does not link"),
            separate ->
                assertThat(separate)
                    .startsWith("lib/org.other.jar does not link fully")
                    .contains("org.other.Page"));
  }

  @Test
  void aReloadIsRefusedIfALibraryHasLostAnother() throws IOException {
    Path core = TestJar.in("org.core").add("public class Core {}").into(folder.resolve("a/lib"));
    TestJar.in("org.face")
        .against(core)
        .add("public class Face { Object core = new org.core.Core(); }")
        .into(folder.resolve("a/lib"));
    plugin("a", "1").into(folder.resolve("a"));
    host.loadAll(folder).orThrow();
    Files.delete(core);

    assertThat(host.reload(Id.of("a")).error().describe())
        .contains("refused", "org.face.Face", "org.core.Core");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NoClassDefFoundError", "ClassNotFoundException"})
  void codeThatCatchesLinkageErrorsExpectsItsGaps(String caught) throws IOException {
    Path absent = base("1", "public class Api {}").into(temporary);
    user(absent, "try { Class.forName(\"base.Api\"); new base.Api(); } catch (" + caught + " e) {}")
        .into(folder);
    use(builder().verify());

    host.loadAll(folder).orThrow();

    assertThat(info("a").warnings()).isEmpty();
  }

  @Test
  void aReloadIsRefusedForNewGapsOnly() throws IOException {
    Path absent = base("1", "public class Api {}").add("public class More {}").into(temporary);
    user(absent, "new base.Api();").add(FAULTY_DESCRIPTION).into(folder);
    host.loadAll(folder).orThrow();
    host.reload(Id.of("a")).orThrow();
    assertThat(info("a").warnings()).singleElement().asString().contains("Shape", "typo");

    user(absent, "new base.Api(); new base.More();").into(folder);

    assertThat(host.reload(Id.of("a")).error().describe())
        .contains("a would not link", "base.More")
        .doesNotContain("base.Api");
  }

  @Test
  void aFaultyDescriptionFailsVerifyingAndRollsAReloadBack() throws IOException {
    host.load(plugin("a", "1").into(folder)).orThrow();
    plugin("a", "2").add(FAULTY_DESCRIPTION).into(folder);

    assertThat(host.reload(Id.of("a")).error().describe()).contains("rolled back", "Shape", "typo");

    use(builder().verify());
    loadWithFailures();
    assertThat(reason("a")).contains("Shape", "typo");
  }
}
