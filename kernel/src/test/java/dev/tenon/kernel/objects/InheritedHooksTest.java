package dev.tenon.kernel.objects;

import static dev.tenon.kernel.objects.Hook.When.FREE;
import static dev.tenon.kernel.objects.Hook.When.INIT;
import static dev.tenon.kernel.objects.Hook.When.LOAD;
import static dev.tenon.kernel.objects.Hook.When.UNLOAD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Component;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The hooks of a Java superclass stay paired, whatever its subclasses do. */
class InheritedHooksTest {
  private static final List<String> LOG = new ArrayList<>();

  abstract static class Device {
    @Hook(LOAD)
    static void load() {
      LOG.add("load");
    }

    @Hook(UNLOAD)
    static void unload() {
      LOG.add("unload");
    }

    @Hook(INIT)
    void open() {
      LOG.add("open");
    }

    @Hook(FREE)
    void close() {
      LOG.add("close");
    }
  }

  @Component(id = "printer")
  static class Printer extends Device {}

  @Component(id = "jammed")
  static class Jammed extends Device {
    @Hook(INIT)
    void feed() {
      throw new IllegalStateException("no paper");
    }

    @Hook(FREE)
    void eject() {
      LOG.add("eject");
    }
  }

  @Component(id = "driverless")
  static class Driverless extends Device {
    @Hook(LOAD)
    @SuppressWarnings("DoNotCallSuggester") // Tenon is meant to call it.
    static void findDriver() {
      throw new IllegalStateException("no driver");
    }
  }

  @BeforeEach
  void nothingIsLogged() {
    LOG.clear();
  }

  @Test
  void aSharedSuperclassIsLoadedOnceAndUntilItsLastUserEnds() {
    ObjectClass printer = Build.classOf(Printer.class);
    ObjectClass jammed = Build.classOf(Jammed.class);
    printer.finish().orThrow();
    jammed.finish().orThrow();
    printer.lifetime().close();
    LOG.add("one left");
    jammed.lifetime().close();
    assertThat(LOG).containsExactly("load", "one left", "unload");
  }

  @Test
  void aFailedInitFreesTheSuperclass() {
    ObjectClass jammed = Build.classOf(Jammed.class);
    String message = jammed.create(Object.class).error().message();
    jammed.lifetime().close();
    assertThat(message).endsWith("Jammed.feed(): no paper");
    assertThat(LOG).containsExactly("load", "open", "close", "unload");
  }

  @Test
  void aFailedLoadUnloadsTheSuperclass() {
    assertThat(Build.classOf(Driverless.class).finish().error().message()).endsWith("no driver");
    assertThat(LOG).containsExactly("load", "unload");
  }
}
