package com.example.hello;

import dev.tenon.plugins.Argument;
import dev.tenon.plugins.Command;
import dev.tenon.plugins.Invocation;
import dev.tenon.plugins.Option;

@Command(name = "hello", description = "Greets someone.")
public record Hello(
    @Argument(description = "Whom to greet.") String name,
    @Option(letter = 'n', description = "How often.", defaultValue = "1") int times)
    implements Command.Body {

  @Override
  public void run(Invocation call) {
    call.out().print(("Hello, " + name + "!\n").repeat(times));
  }
}
