package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.serialization.internal.document.DocumentState;
import dev.tenon.serialization.internal.document.DocumentWriter;
import dev.tenon.serialization.internal.write.SaveReview;
import dev.tenon.serialization.internal.write.WriteFailure;
import dev.tenon.serialization.internal.write.WritePass;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A content with its identification. Writing a document writes its content as it is now, with the
 * {@link UnknownData} of its objects. A document that was read also knows how its content was then,
 * so it can tell which new record replaces which old one.
 *
 * <p>A document is immutable, though its content may not be. Any number of threads may write it, as
 * long as none changes the content. A write that fails gives an error with the path to the value,
 * and leaves a file as it was; a stream gets no byte unless the whole document could be encoded.
 *
 * @param <T> the type of the content
 */
public final class Document<T> {
  private final DocumentState<T> state;

  /** The limits whose bounds the state has. */
  private final Limits limits;

  Document(DocumentState<T> state, Limits limits) {
    this.state = state;
    this.limits = limits;
  }

  /**
   * Returns a new document whose content is stored as {@link ValueType#of} its class says.
   *
   * <p>A component that is abstract or has a {@code @Self} field stands for its whole object. Any
   * other component of an object that has several is refused when the document is written. The only
   * component of an object cannot be told from one that was made with {@code new}, and so is stored
   * as its Java class, which is then the class to read it as.
   */
  public static <T> Document<T> of(Id identification, T content) {
    return new Document<>(DocumentState.of(identification, null, content), Limits.standard());
  }

  /** Returns a new document with a content of any type, such as a list. */
  public static <T> Document<T> of(Id identification, ValueType<T> type, T content) {
    requireNonNull(type, "type");
    return new Document<>(
        DocumentState.of(identification, type.stored, content), Limits.standard());
  }

  @SuppressWarnings("unchecked") // An edit puts only values of the content's type in its place.
  DocumentState<Object> state() {
    return (DocumentState<Object>) state;
  }

  /** Returns the Id that says what kind of document this is. */
  public Id identification() {
    return state.identification();
  }

  /**
   * Returns the format that was read; empty for a new document. Any JSON is {@link Format#JSON}.
   */
  public Optional<Format> format() {
    return Optional.ofNullable(state.read().format());
  }

  /** Returns the content. */
  public T content() {
    return state.content();
  }

  /**
   * Returns what was not understood in reading, in the order of the file: unknown members, missing
   * classes and newer versions. One that repeats is listed once, with a count.
   */
  public List<FileFormatError> warnings() {
    return state.read().warnings();
  }

  /** Returns the classes and data types for which the content has {@link Placeholder}s. */
  public Set<Id> missingIds() {
    return Collections.unmodifiableSet(state.read().missing());
  }

  /** Returns the limits for writing: the standard ones, or those that it was read with or given. */
  public Limits limits() {
    return limits;
  }

  /**
   * Returns this document with another content, as is needed to edit a record. Unknown data stays
   * with its objects. That of a record which is gone passes to the one that replaces it, as far as
   * that can be told; {@link #previewSave()} says where it cannot.
   */
  public Document<T> withContent(T content) {
    return new Document<>(state.withContent(content), limits);
  }

  /**
   * Returns this document with other limits for writing than the standard or those it was read
   * with.
   */
  public Document<T> withLimits(Limits limits) {
    requireNonNull(limits, "limits");
    DocumentState.SaveOptions old = state.options();
    return new Document<>(
        state.withOptions(
            new DocumentState.SaveOptions(
                limits.bounds(), old.substitution(), old.keepsUnknownData(), old.refused())),
        limits);
  }

  /**
   * Returns this document with a function that is asked, for each described object or object of a
   * class, what to write in its place. It returns its argument, or another object that fits there.
   */
  public Document<T> withSubstitution(UnaryOperator<Object> substitution) {
    requireNonNull(substitution, "substitution");
    DocumentState.SaveOptions old = state.options();
    return with(
        new DocumentState.SaveOptions(
            old.bounds(), substitution, old.keepsUnknownData(), old.refused()));
  }

  /**
   * Returns this document as one that is written without any unknown data. The objects themselves
   * keep theirs. Placeholders are part of the content, and are still written whole.
   */
  public Document<T> withoutUnknownData() {
    DocumentState.SaveOptions old = state.options();
    return with(
        new DocumentState.SaveOptions(old.bounds(), old.substitution(), false, old.refused()));
  }

  /**
   * Returns this document as one whose saves fail, and write nothing, if {@link #previewSave()} has
   * a notice of one of these kinds. They take the place of any that were given before.
   */
  public Document<T> refusing(SaveNotice.Kind... kinds) {
    DocumentState.SaveOptions old = state.options();
    return with(
        new DocumentState.SaveOptions(
            old.bounds(), old.substitution(), old.keepsUnknownData(), Set.copyOf(List.of(kinds))));
  }

  Document<T> withHadComments(boolean had) {
    return new Document<>(state.withRead(state.read().withHadComments(had)), limits);
  }

  private Document<T> with(DocumentState.SaveOptions options) {
    return new Document<>(state.withOptions(options), limits);
  }

  /**
   * Returns what a save of the content as it is now would drop or guess, by kind and then by place.
   * It costs about as much as a save, and changes nothing.
   */
  public Result<List<SaveNotice>> previewSave() {
    return attempt(
        writer ->
            List.copyOf(
                writer.preview(EnumSet.allOf(SaveNotice.Kind.class)).stream()
                    .map(Document::noticeOf)
                    .toList()));
  }

  /**
   * Copies a described object, an object of a class or a placeholder within the content, with all
   * the unknown data that a save would give it. Shared objects that the rest of the content uses
   * too, such as a material or a parent, are not copied: the duplicate refers to them as the
   * original does. It costs about as much as a save.
   *
   * @see Documents#duplicate(Object)
   */
  @SuppressWarnings("unchecked") // The codec that has written the part reads one of its class.
  public <V> Result<V> duplicate(V part) {
    requireNonNull(part, "part");
    return attempt(writer -> (V) Placeholder.like(part, writer.duplicate(part)));
  }

  private static SaveNotice noticeOf(SaveReview.Notice notice) {
    return new SaveNotice(
        notice.kind(), notice.oldPath(), notice.newPath(), notice.members(), notice.message());
  }

  private <V> Result<V> attempt(Function<DocumentWriter, V> write) {
    return Result.attempt(
        () -> WritePass.withErrorPaths(() -> write.apply(new DocumentWriter(Engine.TYPES, state))));
  }

  /**
   * Saves as {@link AtomicFile} does, in the format that the extension names: {@code .json} or
   * {@code .tnb}. A document that was read compressed stays so, and under any other extension a
   * document keeps the format that it was read in.
   */
  public Result<Void> write(Path file) {
    return Format.choose(file, state.read().format()).flatMap(format -> write(file, format));
  }

  /** Saves as {@link AtomicFile} does, whatever the extension. */
  public Result<Void> write(Path file, Format format) {
    requireNonNull(format, "format");
    String context = "cannot save " + file;
    return attempt(writer -> writer.encode(format))
        .withContext(context)
        .flatMap(encoded -> AtomicFile.write(file, out -> send(encoded, out, context)));
  }

  /** AtomicFile names the file only for errors of the disk. */
  private static void send(DocumentWriter.Encoded encoded, OutputStream out, String context)
      throws IOException {
    try {
      encoded.writeTo(out);
    } catch (RuntimeException e) {
      throw new ResultException(WriteFailure.of(e).toException().error().withContext(context));
    }
  }

  /** Writes to a stream, flushes it and leaves it open. It gets no byte until all are ready. */
  public Result<Void> write(OutputStream out, Format format) {
    requireNonNull(out, "out");
    return toBytes(format).flatMap(bytes -> Documents.send(bytes, out));
  }

  /** Returns the bytes that a file would have. */
  public Result<byte[]> toBytes(Format format) {
    requireNonNull(format, "format");
    return attempt(writer -> writer.save(format));
  }

  /**
   * {@linkplain Instances#free Frees} every object of a class that a write would store, outer ones
   * first, and goes on past failures. Do not use the content afterwards. What is also used
   * elsewhere is spared if the document reaches it only through a read-only reference or a
   * substitute. A copy-on-write reference gives up its share, and leaves what its value holds to
   * that value's hook.
   */
  public Result<Void> free() {
    return DocumentWriter.free(Engine.TYPES, state);
  }

  @Override
  public String toString() {
    return state.toString();
  }
}
