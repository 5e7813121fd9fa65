package com.example.app;

import dev.tenon.kernel.Interface;

/** What the tests' application asks of its plugins. */
@Interface("test.interface.greeter")
public interface Greeter {
  String greet();
}
