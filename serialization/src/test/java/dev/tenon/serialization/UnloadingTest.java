package dev.tenon.serialization;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Interface;
import dev.tenon.kernel.Lifetime;
import dev.tenon.registries.Classes;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class UnloadingTest {
  /** Its classes are loaded anew, as a plugin's would be. */
  public static final class Plugin implements Callable<Object> {
    private final Function<Object, byte[]> forTheHost;

    public Plugin(Function<Object, byte[]> forTheHost) {
      this.forTheHost = forTheHost;
    }

    enum Mood {
      CALM
    }

    public record Mapped(Mood mood) {}

    record Settings(Mood mood, List<Part> parts, Mapped mapped) {
      static void describeIO(Describer<Settings> io) {
        io.member("mapped", JacksonTypes.mapped(Mapped.class), Settings::mapped);
      }
    }

    @Interface("test.interface.part")
    public interface Part {}

    @Component(id = "test.class.part")
    public static class Real implements Part {
      int n;

      static void describeIO(Describer<Real> io) {
        io.int32("n", r -> r.n, (r, v) -> r.n = v);
      }
    }

    @Override
    public Object call() {
      Classes.register(Real.class).orThrow();
      String parts = "{\"@class\":\"test.class.part\",\"n\":1},".repeat(3000);
      String json =
          "{\"identification\":\"test\",\"content\":{\"mood\":\"CALM\",\"parts\":[%s{\"@class\":\"gone\"}],\"mapped\":{\"mood\":\"CALM\"},\"x\":1}}";
      Id kind = Id.of("test");
      Document<Settings> document =
          Documents.read(Input.of(json.formatted(parts).getBytes(UTF_8)), kind, Settings.class)
              .orThrow();
      return List.of(
          forTheHost.apply(new Mapped(Mood.CALM)),
          document.toBytes(Format.BINARY).orThrow(),
          document.warnings(),
          Documents.schema(kind, ValueType.of(Settings.class)).orThrow(),
          Documents.read(Input.of(json.formatted("1,").getBytes(UTF_8)), kind, Settings.class)
              .error());
    }
  }

  private static final class PluginLoader extends ClassLoader {
    PluginLoader() {
      super(UnloadingTest.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!name.startsWith(UnloadingTest.class.getName())) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
        byte[] bytes = in.readAllBytes();
        return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  private static WeakReference<ClassLoader> useOnce(List<Object> keptByTheHost) {
    ClassLoader loader = new PluginLoader();
    ValueType<Object> anything = JacksonTypes.mapped(Object.class);
    keptByTheHost.add(anything);
    Function<Object, byte[]> save =
        value -> Document.of(Id.of("test"), anything, value).toBytes(Format.JSON).orThrow();
    try (Lifetime plugin = Lifetime.create("plugin")) {
      Callable<Object> use =
          () ->
              ((Callable<?>)
                      loader
                          .loadClass(Plugin.class.getName())
                          .getConstructor(Function.class)
                          .newInstance(save))
                  .call();
      keptByTheHost.add(plugin.call(use).orThrow());
    }
    return new WeakReference<>(loader);
  }

  @Test
  void nothingHoldsAPluginThatHasReadAndWrittenDocuments() {
    List<Object> keptByTheHost = new ArrayList<>();
    WeakReference<ClassLoader> loader = useOnce(keptByTheHost);
    for (int i = 0; i < 20 && !loader.refersTo(null); i++) {
      System.gc();
    }
    assertThat(loader.get()).isNull();
    assertThat(keptByTheHost).hasSize(2);
  }
}
