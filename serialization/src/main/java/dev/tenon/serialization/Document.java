package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.serialization.internal.Header;
import dev.tenon.serialization.internal.JsonSink;
import dev.tenon.serialization.internal.Shape;
import dev.tenon.serialization.internal.Sink;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A content with its identification and, if it was read, all that was not understood of it. Writing
 * a document writes its content as it is now, together with what was kept.
 *
 * <p>A document is immutable, though its content may not be. Any number of threads may write it, as
 * long as none changes the content. A write that fails gives an error with the path to the value,
 * and leaves a file as it was; a stream gets no byte unless the whole document could be encoded.
 *
 * @param <T> the type of the content
 */
public final class Document<T> {
  /** What reading adds to a document. */
  record Past(
      Origin origin,
      List<Kept.Entry> envelope,
      List<FileFormatError> warnings,
      Set<Id> missing,
      @Nullable Format format) {
    static final Past NONE = new Past(Origin.NONE, List.of(), List.of(), Set.of(), null);
  }

  private final Id identification;
  private final @Nullable ValueType<T> type;
  private final T content;
  private final Past past;
  private final Limits limits;
  private final @Nullable UnaryOperator<Object> substitution;

  Document(
      Id identification,
      @Nullable ValueType<T> type,
      T content,
      Past past,
      Limits limits,
      @Nullable UnaryOperator<Object> substitution) {
    this.identification = requireNonNull(identification, "identification");
    this.type = type;
    this.content = requireNonNull(content, "content");
    this.past = past;
    this.limits = requireNonNull(limits, "limits");
    this.substitution = substitution;
  }

  /** Returns a new document whose content is stored as {@link ValueType#of} its class says. */
  public static <T> Document<T> of(Id identification, T content) {
    return new Document<>(identification, null, content, Past.NONE, Limits.standard(), null);
  }

  /** Returns a new document with a content of any type, such as a list. */
  public static <T> Document<T> of(Id identification, ValueType<T> type, T content) {
    requireNonNull(type, "type");
    return new Document<>(identification, type, content, Past.NONE, Limits.standard(), null);
  }

  /** Returns the Id that says what kind of document this is. */
  public Id identification() {
    return identification;
  }

  /**
   * Returns the format that was read; empty for a new document. Any JSON is {@link Format#JSON}.
   */
  public Optional<Format> format() {
    return Optional.ofNullable(past.format);
  }

  /** Returns the content. */
  public T content() {
    return content;
  }

  /**
   * Returns what was not understood in reading, in the order of the file: unknown members, missing
   * classes and newer versions. One that repeats is listed once, with a count.
   */
  public List<FileFormatError> warnings() {
    return past.warnings;
  }

  /** Returns the classes and data types for which the content has {@link Placeholder}s. */
  public Set<Id> missingIds() {
    return Collections.unmodifiableSet(past.missing);
  }

  /** Returns the limits for writing: the standard ones, or those that it was read with or given. */
  public Limits limits() {
    return limits;
  }

  /**
   * Returns this document with another content, as is needed to edit a record. Unknown members stay
   * with their objects; those of an object that is gone pass to the one of its type that replaces
   * it. If there are new ones but none clearly does, the write logs a warning.
   */
  public Document<T> withContent(T content) {
    return new Document<>(identification, type, content, past, limits, substitution);
  }

  /**
   * Returns this document with other limits for writing than the standard or those it was read
   * with.
   */
  public Document<T> withLimits(Limits limits) {
    return new Document<>(identification, type, content, past, limits, substitution);
  }

  /**
   * Returns this document with a function that is asked, for each described object or object of a
   * class, what to write in its place. It returns its argument, or another object that fits there.
   */
  public Document<T> withSubstitution(UnaryOperator<Object> substitution) {
    requireNonNull(substitution, "substitution");
    return new Document<>(identification, type, content, past, limits, substitution);
  }

  /**
   * Saves as {@link AtomicFile} does, in the format that the extension names: {@code .json} or
   * {@code .tnb}. A document that was read compressed stays so, and under any other extension a
   * document keeps the format that it was read in.
   */
  public Result<Void> write(Path file) {
    return Format.choose(file, past.format).flatMap(format -> write(file, format));
  }

  /** Saves as {@link AtomicFile} does, whatever the extension. */
  public Result<Void> write(Path file, Format format) {
    return Documents.save(toBytes(format), file);
  }

  /** Writes to a stream, flushes it and leaves it open. It gets no byte until all are ready. */
  public Result<Void> write(OutputStream out, Format format) {
    requireNonNull(out, "out");
    return toBytes(format).flatMap(bytes -> Documents.send(bytes, out));
  }

  /** Returns the bytes that a file would have. */
  public Result<byte[]> toBytes(Format format) {
    requireNonNull(format, "format");
    return Result.attempt(() -> Writing.guard(() -> encode(format)));
  }

  /**
   * {@linkplain Instances#free Frees} every object of a class that a write would store, outer ones
   * first, and goes on past failures. Do not use the content afterwards. What is also used
   * elsewhere is spared if the document reaches it only through a read-only reference or a
   * substitute. A copy-on-write reference gives up its share, and leaves what its value holds to
   * that value's hook.
   */
  public Result<Void> free() {
    List<Object> objects = new ArrayList<>();

    List<Result<?>> outcomes = new ArrayList<>();
    outcomes.add(Result.attempt(() -> Writing.guard(() -> collectInto(objects))));
    objects.forEach(object -> outcomes.add(Instances.free(object)));
    return Result.all(outcomes).withoutValue();
  }

  /** Walks the content by writing it, as only the descriptions know the way. */
  private Writing collectInto(List<Object> objects) {
    Writing out = new Writing(Format.BINARY.newSink(limits), past.origin);
    out.collected = objects;
    return writeWith(out);
  }

  private byte[] encode(Format format) {
    Heirs heirs = past.origin.kept.isEmpty() ? null : new Heirs(past.origin);
    Writing out = writeTo(format.newSink(limits), heirs);
    if (heirs != null && heirs.mayHaveHeirs()) {
      Heirs trial = Heirs.trial(past.origin);
      JsonSink draft = new JsonSink(limits.bounds());
      writeTo(draft, trial);
      heirs = trial.settle(draft.draft());
      out = writeTo(format.newSink(limits), heirs);
    }
    out.finish();
    byte[] bytes = format.finish(out.sink);
    if (heirs != null) {
      heirs.reportUnplaced(this);
    }
    return bytes;
  }

  @CanIgnoreReturnValue
  private Writing writeTo(Sink sink, @Nullable Heirs heirs) {
    Writing out = new Writing(sink, past.origin);
    out.keeping = heirs;
    return writeWith(out);
  }

  private Writing writeWith(Writing out) {
    Sink sink = out.sink;
    out.substituteWith(substitution);
    if (past.origin.index != null) {
      out.unknownData().keepUnreferenced(past.origin);
    }
    Codec<Object> codec = type != null ? type.erased() : ValueType.ofValue(content).codec();
    sink.beginObject(Header.PLAIN, Shape.OPEN);
    writeKept(out, true);
    sink.name(Frame.IDENTIFICATION);
    sink.writeString(identification.toString());
    sink.name(Frame.CONTENT);
    try {
      codec.write(out, content);
    } catch (RuntimeException e) {
      throw WriteFailure.of(e).inMember(Frame.CONTENT);
    }
    writeKept(out, false);
    out.endDocument();
    return out;
  }

  private void writeKept(Writing out, boolean leading) {
    for (Kept.Entry entry : past.envelope) {
      if ((entry.after() < 0) == leading) {
        out.sink.name(entry.name());
        out.unknownData().writeValue(past.origin, entry.position());
      }
    }
  }

  @Override
  public String toString() {
    return "document " + identification;
  }
}
