package dev.tenon.plugins;

import static java.util.stream.Collectors.joining;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.UnsupportedOperationError;
import dev.tenon.plugins.internal.Archive;
import dev.tenon.plugins.internal.ClassPathScan;
import dev.tenon.plugins.internal.CopyStore;
import dev.tenon.plugins.internal.Index;
import dev.tenon.plugins.internal.IndexCache;
import dev.tenon.plugins.internal.Mark;
import dev.tenon.plugins.internal.PluginFiles;
import dev.tenon.plugins.internal.SharedWork;
import dev.tenon.plugins.internal.Version;
import dev.tenon.plugins.internal.VersionRange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns files into candidates: copies them, asks the vetoes, reads the index. For one thread. */
final class Intake {
  private static final int PLUGINS_PER_HELPER = 4;

  private final Settings settings;
  private final Map<String, VersionRange> ranges = new ConcurrentHashMap<>();
  private final CopyStore copies = new CopyStore();

  Intake(Settings settings) {
    this.settings = settings;
  }

  /**
   * Reads {@code sources}, with the index cache that is kept for {@code origin}.
   *
   * @param areAll whether {@code origin} has no other plugins
   */
  List<Candidate> read(Path origin, List<Path> sources, boolean areAll) throws IOException {
    copies.checkWritable();
    IndexCache cache = IndexCache.open(settings.cache(), origin);
    // Vetoes are the application's code, and run on its thread.
    int helpers = settings.vetoes().isEmpty() ? helpersFor(sources.size()) : 0;
    SharedWork<Candidate> work =
        new SharedWork<>(sources.size()) {
          @Override
          protected Candidate compute(int index) {
            return read(sources.get(index), cache);
          }
        };
    work.start(helpers);
    var unused = Commands.registry(); // Meanwhile, this thread sets the registries up.
    List<Candidate> candidates = work.finish();
    cache.save(areAll);
    return candidates;
  }

  static int helpersFor(int plugins) {
    return Math.min(Runtime.getRuntime().availableProcessors() - 1, plugins / PLUGINS_PER_HELPER);
  }

  Candidate read(Path source) throws IOException {
    return read(source, List.of(source), true).get(0);
  }

  List<Candidate> readClassPath(String packageName) throws IOException, InterruptedException {
    var unused = Commands.registry();
    List<Candidate> candidates = new ArrayList<>();
    for (ClassPathScan.Found found : ClassPathScan.scan(settings.shared().loader(), packageName)) {
      candidates.add(describe(found.source(), found.index(), null));
    }
    return candidates;
  }

  private Candidate read(Path source, IndexCache cache) {
    PluginFiles files = null;
    Candidate candidate;
    try {
      files = PluginFiles.copy(source, copies);
      askVetoes(files);
      candidate = describe(source, files.index(cache), files);
    } catch (IOException | RuntimeException e) {
      candidate = Candidate.unreadable(source, BaseError.from(e));
    }
    if (files != null && candidate.files() == null) {
      files.delete();
    }
    return candidate;
  }

  private void askVetoes(PluginFiles files) {
    for (Function<? super PluginFile, Result<Void>> veto : settings.vetoes()) {
      for (Archive archive : files.all()) {
        Result.attempt(() -> veto.apply(new PluginFile(archive)))
            .withContext("the host refuses " + archive.original().getFileName())
            .orThrow();
      }
    }
  }

  private Candidate describe(Path source, Index index, @Nullable PluginFiles files) {
    List<Mark> marks = index.marks(Index.PLUGIN);
    if (marks.size() != 1) {
      String problem =
          marks.isEmpty()
              ? "not a plugin: no class has @Plugin. A library belongs in its plugin's lib/"
              : marks.stream()
                  .map(Mark::className)
                  .collect(joining(", ", "more than one class has @Plugin: ", ". Keep one"));
      return Candidate.unreadable(source, new FileFormatError("", problem));
    }
    Mark mark = marks.get(0);
    Result<Descriptor> descriptor;
    try {
      descriptor = checkFit(Descriptor.of(index, mark, ranges));
    } catch (IllegalArgumentException e) {
      descriptor =
          Result.fail(
              new IllegalArgumentError("@Plugin of " + mark.className() + ": " + e.getMessage()));
    }
    String id = mark.text("id", "");
    return new Candidate(
        Id.of(id.isBlank() ? mark.className() : id),
        mark.text("version", ""),
        source,
        descriptor,
        descriptor.isOk() ? files : null);
  }

  private Result<Descriptor> checkFit(Descriptor descriptor) {
    int needed = descriptor.index().javaVersion();
    int running = Runtime.version().feature();
    if (needed > running) {
      return Result.fail(
          new UnsupportedOperationError(
              "compiled for Java %d, but this is Java %d: compile it with --release %d"
                  .formatted(needed, running, running)));
    }
    VersionRange range = descriptor.host();
    Version host = settings.version();
    if (range != null && (host == null || !range.accepts(host))) {
      return Result.fail(
          new UnsupportedOperationError(
              "requires host version %s, but the host %s"
                  .formatted(
                      range,
                      host == null ? "states none (PluginHost.Builder.version)" : "is " + host)));
    }
    return Result.ok(descriptor);
  }

  void close() throws IOException {
    copies.close();
  }
}
