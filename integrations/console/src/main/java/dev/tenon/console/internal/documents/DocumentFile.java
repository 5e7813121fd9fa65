package dev.tenon.console.internal.documents;

import dev.tenon.console.internal.http.Refusal;
import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.data.DataType;
import dev.tenon.plugins.OpenDocument;
import dev.tenon.plugins.PluginHost;
import dev.tenon.registries.DataTypes;
import dev.tenon.serialization.Document;
import dev.tenon.serialization.Documents;
import dev.tenon.serialization.Input;
import dev.tenon.serialization.RawDocument;
import dev.tenon.serialization.SaveNotice;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** The file of a document, and what was in it when it was last read or saved. Thread-safe. */
final class DocumentFile {
  private final Path path;

  /** A hash of the content, since a time stamp can stay the same. Empty if there was no file. */
  private volatile String fingerprint;

  /** The file's time and size when {@link #hasChanged} last hashed it, and that hash. */
  private volatile String seenStamp = "";

  private String seenFingerprint = "";

  /** Whether a save has replaced the file that was read, with any comments that it had. */
  private volatile boolean hasSaved;

  /** Create this before the file is read, so that a change in between counts as one. */
  DocumentFile(Path path) throws IOException {
    this.path = path;
    this.fingerprint = fingerprintOf(path);
  }

  Path path() {
    return path;
  }

  /** Reads it as the data type that its identification names, or else as an object of a class. */
  OpenDocument<Object> openIn(PluginHost host) {
    return host.request(
            () -> {
              Id id = RawDocument.read(Input.of(path)).orThrow().identification();
              return host.<Object>keepOpen(read(id), Object.class);
            })
        .orThrow();
  }

  /** Reads it with this identification. Plugins must not change until the document is kept. */
  @SuppressWarnings("unchecked") // The console gives a document no content of another type.
  Document<Object> read(Id id) {
    Optional<DataType<?>> type = DataTypes.registry().find(id);
    Class<?> content = type.isPresent() ? type.get().javaType() : Object.class;
    Result<? extends Document<?>> read = Documents.read(path, id, content);
    if (type.isEmpty() && !read.isOk()) {
      String undeclared = "no running plugin declares the data type " + id;
      if (read.error() instanceof FileFormatError error && isAboutWholeContent(error)) {
        throw new ResultException(new FileFormatError(path.toString(), undeclared));
      }
      read = read.withContext(undeclared);
    }
    return (Document<Object>) read.orThrow();
  }

  /** Such an error says only that the content is no object of a class, as nobody meant it to be. */
  private static boolean isAboutWholeContent(FileFormatError error) {
    return error.path().equals("content") || error.path().isEmpty();
  }

  /**
   * Runs {@code reading}, and unless that throws, takes the file as it is now for the known one.
   */
  synchronized void load(Runnable reading) throws IOException {
    String now = fingerprintOf(path);
    reading.run();
    fingerprint = now;
    hasSaved = false;
    seenStamp = "";
  }

  /**
   * Tells whether another has changed the file. The page asks often, so unlike {@link #save}, this
   * reads the file only if its time or size is new.
   */
  synchronized boolean hasChanged() throws IOException {
    if (!Files.isRegularFile(path)) {
      return false;
    }
    String stamp = Files.getLastModifiedTime(path) + " " + Files.size(path);
    if (!stamp.equals(seenStamp)) {
      seenFingerprint = fingerprintOf(path);
      seenStamp = stamp;
    }
    return !seenFingerprint.equals(fingerprint);
  }

  /**
   * Saves all or nothing. Unless told to overwrite, it refuses if another has changed the file, or
   * if that has comments.
   */
  synchronized void save(OpenDocument<?> document, boolean overwrite) throws IOException {
    String now = fingerprintOf(path);
    if (!overwrite && !now.isEmpty() && !now.equals(fingerprint)) {
      throw Refusal.conflict(path + " has changed on disk since the console last read or saved it");
    }
    if (!overwrite && !hasSaved && hasComments(document)) {
      throw Refusal.conflict(path + " has comments, which a save does not keep");
    }
    document.write(path).orThrow();
  }

  /**
   * Takes note that the document was saved, by whomever, and tells whether it was to this file. The
   * caller holds the document's lock, so this must not take the monitor, which comes first.
   */
  boolean noteSave(Path saved) throws IOException {
    if (!Files.exists(path) || !Files.isSameFile(path, saved)) {
      return false;
    }
    hasSaved = true;
    fingerprint = fingerprintOf(path);
    seenStamp = "";
    return true;
  }

  /** If the preview fails, the save will say why. */
  private static boolean hasComments(OpenDocument<?> document) {
    return document
        .<List<SaveNotice>>use(live -> live.previewSave().orThrow())
        .toOptional()
        .stream()
        .flatMap(List::stream)
        .anyMatch(notice -> notice.kind() == SaveNotice.Kind.COMMENTS);
  }

  private static String fingerprintOf(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    MessageDigest digest = Result.attempt(() -> MessageDigest.getInstance("SHA-256")).orThrow();
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
