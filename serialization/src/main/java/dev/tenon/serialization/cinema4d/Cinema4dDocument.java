package dev.tenon.serialization.cinema4d;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.data.Data;
import dev.tenon.serialization.AtomicFile;
import dev.tenon.serialization.Document;
import dev.tenon.serialization.Documents;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.Input;
import dev.tenon.serialization.JacksonTypes;
import dev.tenon.serialization.RawDocument;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * A JSON document of Cinema 4D as typed values: dictionaries, tuples, colours, vectors, lists and
 * scalars are the kernel's, and every other object is a {@link Struct}.
 *
 * <p>Cinema 4D has several types where Tenon has one, such as two kinds of Id. What is not edited
 * is written as it was read, and an edited value keeps the type that it had in the file if it can.
 * Immutable and thread-safe.
 */
public final class Cinema4dDocument {
  private final Document<JsonNode> original;
  private final IdentityHashMap<Data, JsonNode> spellings;
  private final Struct content;

  private Cinema4dDocument(
      Document<JsonNode> original, IdentityHashMap<Data, JsonNode> spellings, Struct content) {
    this.original = original;
    this.spellings = spellings;
    this.content = requireNonNull(content, "content");
  }

  /** Returns a new document. */
  public static Cinema4dDocument of(Id identification, Struct content) {
    Document<JsonNode> blank =
        Document.of(identification, JacksonTypes.node(), JsonNodeFactory.instance.objectNode());
    return new Cinema4dDocument(blank, new IdentityHashMap<>(), content);
  }

  /**
   * Reads a document with this identification, also one that has been converted to binary. Its
   * faults are reported as {@link Documents} does.
   */
  public static Result<Cinema4dDocument> read(Input input, Id identification) {
    return Documents.read(input, identification, JacksonTypes.node())
        .map(
            document -> {
              if (!document.content().isObject()) {
                throw new ResultException(
                    new FileFormatError(input.toString(), 0, 0, "content", "expected an object"));
              }
              Decoder decoder = new Decoder();
              return new Cinema4dDocument(
                  document, decoder.spellings, decoder.struct(document.content()));
            });
  }

  /**
   * Returns the bytes of any document as Cinema 4D lays them out: UTF-8 with a byte-order mark,
   * tabs and one element a line. A file that came from Cinema 4D gets back every value, through
   * whichever formats it has gone.
   *
   * <p>It fails for a document with Tenon's reserved keys, such as {@code @ref}: how Cinema 4D
   * would spell them is not known.
   */
  public static Result<byte[]> convert(RawDocument document) {
    return document.toBytes(Format.COMPACT_JSON).map(Layout::of);
  }

  /** Returns the Id that says what kind of document this is. */
  public Id identification() {
    return original.identification();
  }

  /** Returns the content. */
  public Struct content() {
    return content;
  }

  /** Returns this document with another content. */
  public Cinema4dDocument withContent(Struct content) {
    return new Cinema4dDocument(original, spellings, content);
  }

  /** Returns the bytes of a file, or an error if a value is of a type that Cinema 4D lacks. */
  public Result<byte[]> toBytes() {
    return Result.attempt(() -> new Encoder(spellings).struct(content, original.content()))
        .flatMap(tree -> original.withContent(tree).toBytes(Format.COMPACT_JSON))
        .map(Layout::of);
  }

  /** Saves as {@link AtomicFile} does. */
  public Result<Void> write(Path file) {
    return toBytes()
        .withContext("cannot save " + file)
        .flatMap(bytes -> AtomicFile.write(file, out -> out.write(bytes)));
  }
}
