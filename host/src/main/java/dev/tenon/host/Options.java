package dev.tenon.host;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that every call takes. */
@Command(
    name = "tenon",
    description = "Runs Tenon plugins.",
    synopsisSubcommandLabel = "COMMAND",
    abbreviateSynopsis = true,
    sortOptions = false)
final class Options {
  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      scope = ScopeType.INHERIT,
      description = "A folder of plugins, in place of the samples. May be repeated.")
  List<Path> folders = new ArrayList<>();

  @Option(
      names = "--plugin",
      paramLabel = "PATH",
      scope = ScopeType.INHERIT,
      description = "One more plugin: a JAR or a class folder. May be repeated.")
  List<Path> plugins = new ArrayList<>();

  @Option(
      names = "--disable",
      paramLabel = "ID",
      description = "Does not start this plugin. May be repeated.")
  List<String> disabled = new ArrayList<>();

  @Option(
      names = "--share",
      paramLabel = "PACKAGE",
      description = "Shows plugins a library of the host, such as tools.jackson.")
  List<String> shared = new ArrayList<>();

  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      description = "Prints errors with their places and stack traces.")
  boolean debug;

  @Option(names = "--version", description = "Prints the version.")
  boolean version;
}
