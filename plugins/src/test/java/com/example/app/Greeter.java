package com.example.app;

import dev.tenon.kernel.Interface;

/** What the application asks of its plugins. */
@Interface("com.example.interface.greeter")
public interface Greeter {
  String greet();
}
