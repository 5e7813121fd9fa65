package dev.tenon.host;

import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.serialization.AtomicFile;
import dev.tenon.serialization.Documents;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.Input;
import dev.tenon.serialization.RawDocument;
import dev.tenon.serialization.cinema4d.Cinema4dDocument;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "doc",
    description = "Checks, shows and converts documents, with or without their plugins.",
    subcommands = {
      DocCommand.Check.class,
      DocCommand.Show.class,
      DocCommand.Convert.class,
      DocCommand.Schema.class
    })
final class DocCommand {
  private static RawDocument read(Path file) {
    return RawDocument.read(Input.of(file)).orThrow();
  }

  @Command(name = "check", description = "Validates a document against the installed types.")
  static final class Check implements Step {
    @Parameters(paramLabel = "FILE")
    Path file = Path.of("");

    @Override
    public int run(Session session) {
      RawDocument document = read(file);
      var unused = session.host();
      List<FileFormatError> warnings = document.check().orThrow();
      warnings.forEach(warning -> session.terminal().warn(warning.message()));
      String count = warnings.size() + (warnings.size() == 1 ? " warning" : " warnings");
      session
          .terminal()
          .println(
              "%s: a valid %s%s"
                  .formatted(file, document, warnings.isEmpty() ? "" : ", with " + count));
      return 0;
    }
  }

  @Command(name = "show", description = "Prints a document as Tenon's JSON.")
  static final class Show implements Step {
    @Parameters(paramLabel = "FILE")
    Path file = Path.of("");

    @Override
    public int run(Session session) {
      read(file).write(session.terminal().out(), Format.JSON).orThrow();
      return 0;
    }
  }

  @Command(name = "convert", description = "Converts a document to another format.")
  static final class Convert implements Step {
    @Parameters(index = "0", paramLabel = "IN")
    Path in = Path.of("");

    @Parameters(index = "1", paramLabel = "OUT")
    Path out = Path.of("");

    @Option(
        names = "--to",
        paramLabel = "FORMAT",
        description = "json, binary, compressed or cinema4d. By default, OUT's extension decides.")
    @Nullable String format;

    @Override
    public int run(Session session) {
      convert().orThrow();
      return 0;
    }

    private Result<Void> convert() {
      if (format == null) {
        if (Format.find(out).isEmpty()) {
          throw new WrongCall(out + " tells no format: end it in .json or .tnb, or give --to");
        }
        return read(in).write(out);
      }
      return switch (format) {
        case "json" -> read(in).write(out, Format.JSON);
        case "binary" -> read(in).write(out, Format.BINARY);
        case "compressed" -> read(in).write(out, Format.COMPRESSED);
        case "cinema4d" ->
            Cinema4dDocument.convert(read(in))
                .flatMap(bytes -> AtomicFile.write(out, file -> file.write(bytes)));
        default ->
            throw new WrongCall(
                "--to: expected json, binary, compressed or cinema4d, found \"" + format + "\"");
      };
    }
  }

  @Command(name = "schema", description = "Prints the JSON Schema of a data type or class.")
  static final class Schema implements Step {
    @Parameters(paramLabel = "ID")
    String id = "";

    @Override
    public int run(Session session) {
      var unused = session.host();
      session.terminal().out().print(Documents.schema(Id.of(id)).orThrow().stripTrailing() + "\n");
      return 0;
    }
  }
}
