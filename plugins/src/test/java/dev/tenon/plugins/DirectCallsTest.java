package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.plugin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.app.Greeter;
import com.example.app.Probe;
import dev.tenon.kernel.Id;
import dev.tenon.registries.Classes;
import java.io.IOException;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The context class loader in direct calls of components and extensions. */
class DirectCallsTest extends HostFixture {
  private static final String CONTEXT =
      "Thread.currentThread().getContextClassLoader().getName().replaceAll(\"@.*\", \"\")";

  private final ClassLoader own = Thread.currentThread().getContextClassLoader();

  private static TestJar telling(String id, String... elements) {
    return plugin(id, "1", elements).add(greeter(id + ".g", "G", CONTEXT));
  }

  @Test
  void itIsThePluginsIfThatHasLibrariesOrServicesOrAsksForIt() throws IOException {
    byte[] none = new byte[0];
    telling("plain").add("plain.util", "class Own {}").into(folder);
    telling("services").resource("META-INF/services/x.Y", none).into(folder);
    telling("merged").add("org.library", "class Part {}").into(folder);
    telling("library").into(folder.resolve("library"));
    TestJar.in("x").add("class X {}").into(folder.resolve("library/lib"));
    telling("always", "contextLoader = Plugin.ContextLoader.ALWAYS").into(folder);
    telling("never", "contextLoader = Plugin.ContextLoader.NEVER")
        .resource("META-INF/services/x.Y", none)
        .into(folder);
    host.loadAll(folder).orThrow();

    assertThat(
            Stream.of("plain", "services", "merged", "library", "always", "never")
                .map(id -> greet(id + ".g")))
        .containsExactly(own.getName(), "services", "merged", "library", "always", own.getName());
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(own);
  }

  @Test
  void anExtensionGetsItInOwnInheritedAndDefaultMethodsAndStaysItself() throws IOException {
    plugin("a", "1", "contextLoader = Plugin.ContextLoader.ALWAYS")
        .add(
            "interface Telling extends Greeter { default String greet() { return %s; } }"
                .formatted(CONTEXT))
        .add(
            """
            abstract class Base implements java.util.function.Supplier<String> {
              public synchronized String get() {
                for (;;) { if (Thread.holdsLock(this)) return %s; }
              }
            }\
            """
                .formatted(CONTEXT))
        .add(
            """
            @Extension public final class All extends Base implements Telling, LongBinaryOperator, Runnable {
              public long applyAsLong(long a, long b) {
                try { return a / b; } finally { Probe.log(%s); }
              }
              public void run() {}
            }\
            """
                .formatted(CONTEXT))
        .into(folder);
    plugin("plain", "1")
        .add(
            "@Extension public record G() implements Greeter { public String greet() { return %s; } }"
                .formatted(CONTEXT))
        .into(folder);
    host.loadAll(folder).orThrow();

    assertThat(host.extensions(Greeter.class).stream().map(Greeter::greet))
        .containsExactly("a", own.getName());
    useAndDrop(host.extensions(LongBinaryOperator.class).list().get(0));
    assertThat(Probe.LOG).containsExactly("a", "a");
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(own);
    assertThat(host.unload(Id.of("a")).orThrow().leaks()).isEmpty();
  }

  private static void useAndDrop(LongBinaryOperator extension) {
    assertThat(extension.getClass().getName()).isEqualTo("a.All");
    assertThat(((Supplier<?>) extension).get()).isEqualTo("a");
    assertThat(extension.applyAsLong(84, 2)).isEqualTo(42);
    assertThatThrownBy(() -> extension.applyAsLong(1, 0)).isInstanceOf(ArithmeticException.class);
    ((Runnable) extension).run();
  }

  @Test
  void eachComponentGetsItsOwnAlsoInItsConstructorAndThroughSuper() throws IOException {
    String always = "contextLoader = Plugin.ContextLoader.ALWAYS";
    telling("a", always).into(folder);
    plugin("b", "1", always)
        .add(
            """
            @Component(id = "b.g", bases = "a.g") public class G implements Greeter {
              @Super Greeter below;
              final String made = %1$s;
              public String greet() {
                return made + below.greet() + %1$s + Lifetime.root().call(() -> %1$s).orThrow();
              }
            }\
            """
                .formatted(CONTEXT))
        .into(folder);
    host.loadAll(folder).orThrow();

    assertThat(Stream.generate(() -> greet("b.g")).limit(50)).containsOnly("bab" + own.getName());
  }

  @Test
  void argumentsResultsAndExceptionsPassAndTheLoaderIsRestored() throws IOException {
    plugin("a", "1", "contextLoader = Plugin.ContextLoader.ALWAYS")
        .add(
            "@Component(id = \"a.divide\") public class Divide implements LongBinaryOperator { public long applyAsLong(long a, long b) { return a / b; } }")
        .into(folder);
    host.loadAll(folder).orThrow();
    LongBinaryOperator divide =
        Classes.create(Id.of("a.divide"), LongBinaryOperator.class).orThrow();

    assertThat(divide.applyAsLong(84, 2)).isEqualTo(42);
    assertThatThrownBy(() -> divide.applyAsLong(1, 0)).isInstanceOf(ArithmeticException.class);
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(own);
  }
}
