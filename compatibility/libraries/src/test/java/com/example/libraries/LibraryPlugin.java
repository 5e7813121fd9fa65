package com.example.libraries;

import dev.tenon.kernel.Component;
import dev.tenon.plugins.Command;
import dev.tenon.plugins.Extension;
import dev.tenon.plugins.Invocation;
import dev.tenon.plugins.Plugin;
import java.util.concurrent.Callable;

/**
 * Offers the one {@link Use} in its JAR as a command, a component and an extension. It has no stop
 * hook.
 */
@Plugin(id = "library", version = "1.0")
public final class LibraryPlugin {
  private static Use use() throws ReflectiveOperationException {
    return Class.forName(System.getProperty("use"))
        .asSubclass(Use.class)
        .getDeclaredConstructor()
        .newInstance();
  }

  @Command(name = "work")
  public record Work() implements Command.Body {
    @Override
    public void run(Invocation call) throws Exception {
      call.out().print(use().work());
    }
  }

  @Extension
  public static final class Plain implements Callable<String> {
    @Override
    public String call() throws Exception {
      return use().work();
    }
  }

  @Component(id = "library.work")
  public static final class Direct implements Callable<String> {
    @Override
    public String call() throws Exception {
      return use().work();
    }
  }
}
