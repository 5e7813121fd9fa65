package dev.tenon.host;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.nio.file.Path;
import picocli.CommandLine.Command;

@Command(name = "classpath", description = "Prints the SDK's class path, for javac.")
final class ClasspathCommand implements Step {
  @Override
  public int run(Session session) {
    String path =
        Installation.sdk().stream().map(Path::toString).collect(joining(File.pathSeparator));
    session.terminal().out().print(path + "\n");
    return 0;
  }
}
