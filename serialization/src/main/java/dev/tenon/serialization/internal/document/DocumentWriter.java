package dev.tenon.serialization.internal.document;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.internal.Composed;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.SaveNotice;
import dev.tenon.serialization.internal.codec.Codec;
import dev.tenon.serialization.internal.codec.StoredType;
import dev.tenon.serialization.internal.encoding.ObjectHeader;
import dev.tenon.serialization.internal.encoding.Shape;
import dev.tenon.serialization.internal.encoding.Sink;
import dev.tenon.serialization.internal.encoding.Source;
import dev.tenon.serialization.internal.json.JsonSink;
import dev.tenon.serialization.internal.matching.RemainderResolver;
import dev.tenon.serialization.internal.objects.ClassForms;
import dev.tenon.serialization.internal.objects.Duplication;
import dev.tenon.serialization.internal.objects.TypeSystem;
import dev.tenon.serialization.internal.read.DocumentFrame;
import dev.tenon.serialization.internal.read.ReadPass;
import dev.tenon.serialization.internal.stored.Encodings;
import dev.tenon.serialization.internal.unknown.Baseline;
import dev.tenon.serialization.internal.unknown.Snapshot;
import dev.tenon.serialization.internal.write.SaveChecks;
import dev.tenon.serialization.internal.write.SaveReview;
import dev.tenon.serialization.internal.write.WriteFailure;
import dev.tenon.serialization.internal.write.WritePass;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the write passes over one document. Besides saving it, a write is also the only way to visit
 * its objects, since only the descriptions know where they are. An instance serves one operation.
 */
public final class DocumentWriter {
  private final TypeSystem types;
  private final DocumentState<?> document;
  private final Baseline baseline;
  private final DocumentState.SaveOptions options;
  private final Codec<Object> codec;

  /** Made on first use. A save that is read back on trial uses the same classes in both passes. */
  private @Nullable ClassForms classes;

  private @Nullable Consumer<WritePass> history;

  public DocumentWriter(TypeSystem types, DocumentState<?> document) {
    this.types = types;
    this.document = document;
    this.baseline = document.read().baseline();
    this.options = document.options();
    this.codec =
        document.type() != null
            ? document.type().erased()
            : types.codecOfContent(document.content());
  }

  /** Frees every object of a class that a write would store, and goes on past failures. */
  public static Result<Void> free(TypeSystem types, DocumentState<?> document) {
    List<Object> objects = new ArrayList<>();
    List<Result<?>> outcomes = new ArrayList<>();
    outcomes.add(
        Result.attempt(
            () ->
                WritePass.withErrorPaths(
                    () -> {
                      new DocumentWriter(types, document).collectObjects(objects);
                      return objects;
                    })));
    objects.forEach(object -> outcomes.add(Instances.free(object)));
    return Result.all(outcomes).withoutValue();
  }

  /**
   * If a write's checks ask for it, reads what it wrote and then frees the objects of that read.
   */
  public static <V> void checkReadable(
      TypeSystem types, SaveChecks checks, Codec<V> codec, Supplier<V> read) {
    if (!checks.needsReadingBack()) {
      return;
    }
    V content;
    try {
      content = read.get();
    } catch (ResultException e) {
      throw new ResultException(
          e.error()
              .withContext(
                  "this could not be opened again (if a set or map is the cause, store all that equals compares)"));
    }
    free(
            types,
            DocumentState.of(Id.of("trial"), new StoredType<>("", Object.class, codec), content))
        .orThrow();
  }

  private ClassForms classes() {
    if (classes == null) {
      classes = new ClassForms(types);
    }
    return classes;
  }

  /**
   * Returns the bytes of the file. The content is written into memory, the write is reviewed for
   * losses that the document refuses, and the bytes are read back if it is in doubt whether they
   * would open.
   */
  public byte[] save(Format format) {
    return new Encoded(format).toBytes();
  }

  /** As {@link #save}, but leaves the last step to the caller, who can then give a stream. */
  public Encoded encode(Format format) {
    return new Encoded(format);
  }

  /** A document that has been written into a sink and reviewed. Take its bytes once. */
  public final class Encoded {
    private final Format format;
    private final WritePass out;
    private final SaveChecks checks;
    private final SaveReview review;

    private Encoded(Format format) {
      this.format = format;
      Set<SaveNotice.Kind> wanted = EnumSet.of(SaveNotice.Kind.DROPPED);
      wanted.addAll(options.refused());
      RemainderResolver resolver = newResolver(!options.refused().isEmpty());
      out = write(() -> Encodings.newSink(format, options.bounds()), resolver);
      checks = requireNonNull(out.checks);
      review = new SaveReview(checks, resolver, document.read().hadComments(), wanted);
      if (review.has(options.refused())) {
        throw refusal();
      }
      out.finish();
    }

    private byte[] toBytes() {
      byte[] bytes = Encodings.finish(format, out.sink);
      checkReadable(types, checks, codec, () -> readBack(bytes));
      review.logDropped(document.toString());
      return bytes;
    }

    /** Writes the file. If this throws, the stream may have got a part of it. */
    public void writeTo(OutputStream target) throws IOException {
      if (checks.needsReadingBack()) {
        target.write(toBytes());
      } else {
        Encodings.finish(format, out.sink, target);
        review.logDropped(document.toString());
      }
    }
  }

  /** Returns the bytes of the document with one more member, {@link DocumentFrame#HISTORY}. */
  public byte[] saveWithHistory(Format format, Consumer<WritePass> writeHistory) {
    history = writeHistory;
    WritePass out = write(() -> Encodings.newSink(format, options.bounds()), newResolver(false));
    out.finish();
    return Encodings.finish(format, out.sink);
  }

  /** Writes into a sink that is thrown away, and returns what a save would drop or guess. */
  public List<SaveReview.Notice> preview(Set<SaveNotice.Kind> kinds) {
    RemainderResolver resolver = newResolver(true);
    WritePass out = write(Snapshot::newSink, resolver);
    return new SaveReview(
            requireNonNull(out.checks), resolver, document.read().hadComments(), kinds)
        .notices(((JsonSink) out.sink).draft());
  }

  private ResultException refusal() {
    List<BaseError> errors = new ArrayList<>();
    for (SaveReview.Notice notice : preview(options.refused())) {
      String wayOut =
          notice.kind() == SaveNotice.Kind.UNDESCRIBED || notice.kind() == SaveNotice.Kind.COMMENTS
              ? ""
              : ": say what is meant with UnknownData.handOver or UnknownData.drop, or save without refusing "
                  + notice.kind();
      errors.add(new IllegalStateError(notice.message() + wayOut));
    }
    return new ResultException(errors.size() == 1 ? errors.get(0) : new AggregatedError(errors));
  }

  private Object readBack(byte[] bytes) {
    Source source = Encodings.open(bytes, options.bounds());
    ReadPass.Options how = new ReadPass.Options(new byte[0], false, false, Map.of(), classes());
    return ReadPass.run(types, "", source, how, in -> DocumentFrame.read(in, null, codec::read))
        .value()
        .content();
  }

  /** Lists the objects of classes that are the document's own, outer ones first. */
  @SuppressWarnings("ReferenceEquality") // An equal object is a substitute all the same.
  private void collectObjects(List<Object> into) {
    WritePass out =
        new WritePass(types, Encodings.newSink(Format.BINARY, options.bounds()), baseline, null);
    out.filter =
        (asking, original, written) -> {
          if (written == original && original instanceof Composed object) {
            into.add(object);
            return !(object instanceof Composed.Reference);
          }
          return written == original;
        };
    writeFrame(out);
  }

  public Object duplicate(Object part) {
    return new Duplication(types)
        .ofPart(
            part, baseline, options.refused().contains(SaveNotice.Kind.GUESSED), this::writeFrame);
  }

  private @Nullable RemainderResolver newResolver(boolean notesUncertain) {
    return options.keepsUnknownData() ? new RemainderResolver(baseline, notesUncertain) : null;
  }

  private WritePass write(Supplier<Sink> sinks, @Nullable RemainderResolver resolver) {
    Consumer<WritePass> body =
        out -> {
          out.checks = new SaveChecks();
          out.shareClasses(this::classes);
          writeFrame(out);
        };
    if (resolver != null) {
      return WritePass.runUntilSettled(types, sinks, resolver, body);
    }
    WritePass out = new WritePass(types, sinks.get(), baseline, null);
    body.accept(out);
    return out;
  }

  private void writeFrame(WritePass out) {
    Sink sink = out.sink;
    out.substituteWith(options.substitution());
    if (baseline.origin.index != null
        && baseline.origin.source != null
        && options.keepsUnknownData()) {
      out.copier().keepUnreferenced(baseline.origin);
    }
    sink.beginObject(ObjectHeader.PLAIN, Shape.OPEN);
    writeExtraMembers(out, true);
    sink.name(DocumentFrame.IDENTIFICATION);
    sink.writeString(document.identification().toString());
    sink.name(DocumentFrame.CONTENT);
    try {
      out.unknown.writeInPlace(codec, document.content(), baseline.root, false);
    } catch (RuntimeException e) {
      throw WriteFailure.of(e).inMember(DocumentFrame.CONTENT);
    }
    writeExtraMembers(out, false);
    if (history != null) {
      if (options.keepsUnknownData()) {
        out.unknown.resolver().isPastContent = true;
      }
      sink.name(DocumentFrame.HISTORY);
      history.accept(out);
    }
    out.endDocument();
  }

  private void writeExtraMembers(WritePass out, boolean leading) {
    for (DocumentFrame.ExtraMember other : document.read().extraMembers()) {
      if (other.leading() == leading
          && (options.keepsUnknownData() || other.name().equals(DocumentFrame.SCHEMA))) {
        out.sink.name(other.name());
        out.copier().writeValue(baseline.origin, other.position());
      }
    }
  }
}
