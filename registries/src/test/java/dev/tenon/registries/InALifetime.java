package dev.tenon.registries;

import dev.tenon.kernel.Lifetime;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Runs each test in a lifetime of its own, so that what it registers ends with it. */
abstract class InALifetime {
  final Lifetime lifetime = Lifetime.create("test");
  private Lifetime.Scope scope;

  @BeforeEach
  void enter() {
    scope = lifetime.enter();
  }

  @AfterEach
  void leave() {
    scope.close();
    lifetime.close();
  }
}
