package dev.tenon.kernel.objects;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.testing.GcFinalization;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Emitter;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.internal.threads.Boundary;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClassLoadersTest {
  private static final String IMPORTS =
      "import dev.tenon.kernel.*; import java.util.function.*; import java.util.concurrent.*;";

  private static final Map<String, byte[]> CODE =
      PluginLoader.compile(
          Map.of(
              "Token",
              "public record Token(String text) {}",
              "Left",
              "public interface Left { Token left(); }",
              "Right",
              "public interface Right { default Token right() { return new Token(\"r\"); } }",
              "First",
              IMPORTS
                  + """
                      @Component(id = "first") class First implements Left, Supplier<String> {
                        @Self Left self;
                        public Token left() { return new Token("l"); }
                        public String get() { return self.left().text(); }
                      }
                      """,
              "Second",
              IMPORTS
                  + """
                      @Component(id = "second") abstract class Second implements Right, Supplier<String> {
                        @Super Supplier<String> below;
                        public String get() { return below.get() + right().text(); }
                      }
                      """,
              "Failure",
              "class Failure extends Exception {}",
              "Part000",
              IMPORTS
                  + """
                      @Component(id = "Part000") class Part000 implements Supplier<String> {
                        public String get() { return "Part000"; }
                      }
                      """,
              "Waiter",
              IMPORTS
                  + "public class Waiter implements Executor { public void execute(Runnable r) { r.run(); } }",
              "Busy",
              IMPORTS
                  + """
                      @Component(id = "busy")
                      class Busy implements Callable<Object>, Function<Emitter<String>, Registration> {
                        public Object call() throws Exception { throw new Failure(); }
                        public Registration apply(Emitter<String> events) { return events.observe(e -> {}); }
                      }
                      """));

  @Test
  void pluginsThatCannotSeeEachOtherShareAClass() {
    PluginLoader common = new PluginLoader(CODE, List.of("Token"));
    Class<?> first = new PluginLoader(CODE, List.of("First", "Left"), common).load("First");
    Class<?> second = new PluginLoader(CODE, List.of("Second", "Right"), common).load("Second");
    assertThat(Build.object(Supplier.class, first, second).get()).isEqualTo("lr");
  }

  @Test
  void twoCopiesOfOneTypeInTheInterfacesAreNamed() {
    Class<?> first = new PluginLoader(CODE, List.of("First", "Left", "Token")).load("First");
    Class<?> second = new PluginLoader(CODE, List.of("Second", "Right", "Token")).load("Second");
    assertThat(Build.mistakeIn(first, second)).contains("two different classes named Token");
  }

  @Test
  void anEndedPluginIsCollectedThoughItsErrorsAndHandlesAreKept() {
    List<Object> kept = new ArrayList<>();
    Emitter<String> events = Emitter.create();
    GcFinalization.awaitClear(useAndEndAPlugin(events, kept));
    assertThat(events.hasObservers()).isFalse();
    assertThat(((BaseError) kept.get(0)).message()).isEqualTo("Failure");
  }

  @SuppressWarnings("unchecked") // Busy is such a function.
  private static WeakReference<?> useAndEndAPlugin(Emitter<String> events, List<Object> kept) {
    PluginLoader plugin = new PluginLoader(CODE, List.of("Busy", "Failure"));
    ObjectClass type = Build.classOf(plugin.load("Busy"));
    Callable<?> busy = type.create(Callable.class).orThrow();
    for (int i = 0; i < 100; i++) {
      busy = Instances.copy(busy).orThrow();
    }
    kept.add(Result.attempt(Instances.copyOnWrite(busy).orThrow()).error());
    var observing = ((Function<Object, Registration>) busy).apply(events);
    assertThat(observing.owner()).isSameAs(plugin.lifetime());
    assertThat(Lifetime.of(plugin.load("Busy"))).isSameAs(plugin.lifetime());
    kept.add(observing);
    plugin.lifetime().close();
    return new WeakReference<>(plugin);
  }

  private static final class Scheduler implements Boundary {
    static void call(Runnable job) {
      job.run();
    }
  }

  @Test
  void aPluginOwnsWhatItCallsButNotAJobThatRunsOnItsStack() throws Exception {
    PluginLoader plugin = new PluginLoader(CODE, List.of("Waiter"));
    Executor waiter = (Executor) plugin.load("Waiter").getConstructor().newInstance();
    List<Lifetime> owners = new ArrayList<>();
    Runnable look = () -> owners.add(Lifetime.ofCaller());
    waiter.execute(look);
    waiter.execute(() -> Scheduler.call(look));
    assertThat(owners).containsExactly(plugin.lifetime(), Lifetime.root());
  }

  @Test
  void aClassTakesTwoHundredComponentsAndNamesTheNext() {
    Map<String, byte[]> code = new HashMap<>();
    String template = new String(CODE.get("Part000"), ISO_8859_1);
    List<String> names = IntStream.rangeClosed(100, 300).mapToObj(i -> "Part" + i).toList();
    names.forEach(name -> code.put(name, template.replace("Part000", name).getBytes(ISO_8859_1)));
    Class<?>[] parts =
        names.stream().map(new PluginLoader(code, names)::load).toArray(Class<?>[]::new);
    ObjectClass most = Build.classOf(Arrays.copyOf(parts, 200));
    for (int i = 0; i < 20; i++) { // Later objects are made by generated code.
      assertThat(most.create(Supplier.class).orThrow().get()).isEqualTo("Part299");
    }
    assertThat(Build.mistakeIn(parts))
        .endsWith(
            "Part300 (Part300) is one too many, as a class has up to 200 components: merge some");
  }
}
