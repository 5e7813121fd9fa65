package dev.tenon.samples.checksums;

import dev.tenon.kernel.Id;
import dev.tenon.plugins.Argument;
import dev.tenon.plugins.Command;
import dev.tenon.plugins.Invocation;
import dev.tenon.plugins.Option;
import dev.tenon.registries.StreamConversions;
import dev.tenon.serialization.Document;
import dev.tenon.serialization.Documents;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/** Prints, saves or checks the hashes of a folder. */
@Command(name = "checksum", description = "Hashes the files in a folder, as sha256sum does.")
public record Checksum(
    @Argument(description = "The folder; links to folders in it are not followed.") Path dir,
    @Option(letter = 'o', description = "Also saves the hashes as a manifest.")
        Optional<Path> output,
    @Option(description = "Names the files that differ from a manifest.") Optional<Path> verify,
    @Option(description = "A digest such as md5; sha256 by default.") Optional<Id> algorithm)
    implements Command.Body {

  public Checksum {
    if (verify.isPresent() && (output.isPresent() || algorithm.isPresent())) {
      throw new IllegalArgumentException("--verify goes with neither --output nor --algorithm");
    }
  }

  @Override
  public void run(Invocation call) throws IOException {
    if (verify.isPresent()) {
      compare(Documents.read(verify.get(), Manifest.ID, Manifest.class).orThrow(), call);
      return;
    }
    Id digest = algorithm.orElse(StreamConversions.SHA256);
    Survey survey = Survey.of(dir, digest, output);
    survey.hashes().forEach((name, hash) -> call.out().print(line(hash + "  ", name)));
    survey.outcome().orThrow(); // A manifest with gaps would pass for a whole one.
    if (output.isPresent()) {
      Documents.write(output.get(), Manifest.ID, new Manifest(digest, survey.hashes())).orThrow();
    }
  }

  private void compare(Document<Manifest> document, Invocation call) throws IOException {
    document.warnings().forEach(warning -> call.err().println("warning: " + warning.message()));
    Map<String, String> expected = document.content().files();
    Survey survey = Survey.of(dir, document.content().algorithm(), verify);
    SortedSet<String> names = new TreeSet<>(Survey.BY_BYTES);
    names.addAll(expected.keySet());
    names.addAll(survey.hashes().keySet());
    int differences = 0;
    for (String name : names) {
      String was = expected.get(name);
      String is = survey.hashes().get(name);
      if (is == null ? !survey.isUnreadable(name) : !is.equalsIgnoreCase(was)) {
        call.out()
            .print(line(was == null ? "new: " : is == null ? "missing: " : "changed: ", name));
        differences++;
      }
    }
    survey.outcome().orThrow();
    if (differences > 0) {
      throw new IllegalStateException(
          "%d of %d files differ from the manifest".formatted(differences, names.size()));
    }
    call.out().print("all " + names.size() + " files match\n");
  }

  /** As in sha256sum, a line whose name needs escapes starts with a backslash. */
  private static String line(String start, String name) {
    String escaped = name.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
    return (escaped.equals(name) ? "" : "\\") + start + escaped + "\n";
  }
}
