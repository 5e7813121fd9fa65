package com.example.builtin;

import com.example.app.Greeter;
import dev.tenon.kernel.Component;
import dev.tenon.plugins.Plugin;

/** A plugin on the application's own class path. */
@Plugin(id = "builtin", version = "1.0")
public final class BuiltIn {
  /** Not a constant, so that whoever uses it needs this class. */
  public static final String WORD = String.join(" ", "built", "in");

  private BuiltIn() {}

  /** Its component. */
  @Component(id = "builtin.g")
  public static class Plain implements Greeter {
    @Override
    public String greet() {
      return WORD;
    }
  }
}
