package dev.tenon.samples.checksums;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.jobs.JobGroupRef;
import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IoError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.data.DataDictionary;
import dev.tenon.registries.Digest;
import dev.tenon.registries.StreamConversions;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** The hashes of all files in a folder, and the errors of those that could not be read. */
final class Survey extends SimpleFileVisitor<Path> {
  /** The order of {@code LC_ALL=C sort}. */
  static final Comparator<String> BY_BYTES =
      Comparator.comparing(name -> name.getBytes(UTF_8), Arrays::compareUnsigned);

  private final Path root;
  private final Digest digest;
  private final Optional<Path> manifest;
  private final JobGroupRef jobs = JobGroupRef.create().named("files");
  private final SortedMap<String, String> hashes = new ConcurrentSkipListMap<>(BY_BYTES);
  private final SortedMap<String, BaseError> errors = new ConcurrentSkipListMap<>(BY_BYTES);

  private Survey(Path root, Digest digest, Optional<Path> manifest) {
    this.root = root;
    this.digest = digest;
    this.manifest = manifest.filter(Files::exists);
  }

  /** Hashes the files in parallel, except the manifest, which cannot hold its own hash. */
  static Survey of(Path folder, Id algorithm, Optional<Path> manifest) throws IOException {
    Digest digest =
        StreamConversions.registry().get(algorithm).flatMap(c -> c.create(Digest.class)).orThrow();
    Survey survey = new Survey(folder.toRealPath(), digest, manifest);
    if (!Files.isDirectory(survey.root)) {
      throw new NotDirectoryException(folder.toString());
    }
    Files.walkFileTree(survey.root, survey);
    survey.jobs.enqueueAndWait().orThrow();
    return survey;
  }

  SortedMap<String, String> hashes() {
    return hashes;
  }

  /** Tells whether the file, or a folder above it, could not be read. */
  boolean isUnreadable(String name) {
    return errors.keySet().stream()
        .anyMatch(bad -> bad.isEmpty() || (name + "/").startsWith(bad + "/"));
  }

  Result<Void> outcome() {
    return errors.isEmpty()
        ? Result.ok()
        : Result.fail(
            new AggregatedError("some files cannot be read", List.copyOf(errors.values())));
  }

  @Override
  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
    Jobs.throwIfCancelled();
    // Pipes and devices have no content to hash. A link to nothing is tried, so that it is
    // reported.
    if (Files.isRegularFile(file) || !Files.exists(file)) {
      jobs.add(() -> record(file, Result.attempt(() -> hash(file))));
    }
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFileFailed(Path file, IOException failure) {
    record(file, Result.fail(BaseError.from(failure)));
    return FileVisitResult.CONTINUE;
  }

  private void record(Path file, Result<Void> outcome) {
    if (!outcome.isOk()) {
      BaseError error = outcome.error();
      boolean namesFile = error instanceof IoError io && !io.file().isEmpty();
      errors.put(nameOf(file), namesFile ? error : error.withContext(file.toString()));
    }
  }

  private void hash(Path file) throws IOException {
    if (manifest.isPresent() && file.toRealPath().equals(manifest.get().toRealPath())) {
      return;
    }
    if (!root.resolve(nameOf(file)).equals(file)) {
      throw new IOException("its name is not valid text in this locale");
    }
    try (InputStream content = cancellable(Files.newInputStream(file));
        InputStream hash = digest.open(content, DataDictionary.empty())) {
      hashes.put(nameOf(file), HexFormat.of().formatHex(hash.readAllBytes()));
    }
  }

  private String nameOf(Path file) {
    return root.relativize(file).toString().replace(root.getFileSystem().getSeparator(), "/");
  }

  private static InputStream cancellable(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        Jobs.throwIfCancelled();
        return super.read(into, offset, length);
      }
    };
  }
}
