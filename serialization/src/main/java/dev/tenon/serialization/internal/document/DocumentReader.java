package dev.tenon.serialization.internal.document;

import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.data.DataType;
import dev.tenon.registries.DataTypes;
import dev.tenon.serialization.internal.codec.Codec;
import dev.tenon.serialization.internal.codec.StoredType;
import dev.tenon.serialization.internal.encoding.Bounds;
import dev.tenon.serialization.internal.encoding.Source;
import dev.tenon.serialization.internal.objects.TypeSystem;
import dev.tenon.serialization.internal.read.DocumentFrame;
import dev.tenon.serialization.internal.read.ReadPass;
import dev.tenon.serialization.internal.stored.Encodings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads the document in one file.
 *
 * @param name what errors and warnings call the file
 */
public record DocumentReader(TypeSystem types, String name) {
  /** Returns a source for the bytes, after the checks that concern the file as a whole. */
  public Source open(byte[] bytes, Bounds bounds) {
    return ReadPass.open(name, () -> Encodings.open(bytes, bounds));
  }

  /**
   * Reads a document, which must have this identification.
   *
   * @param borrowed whether the caller may change the bytes later, so that unknown data needs a
   *     copy
   */
  public <T> DocumentState<T> read(
      byte[] bytes, boolean borrowed, Bounds bounds, Id identification, StoredType<T> type) {
    Source source = open(bytes, bounds);
    ReadPass.Outcome<DocumentFrame<T>> read =
        ReadPass.run(
            types,
            name,
            source,
            borrowed ? ReadPass.Options.borrowing(bytes) : ReadPass.Options.NONE,
            in -> DocumentFrame.read(in, identification, frame -> frame.readRoot(type.codec())));
    DocumentState.ReadResult result =
        new DocumentState.ReadResult(
            read.baseline(),
            read.value().extraMembers(),
            read.warnings(),
            read.missing(),
            Encodings.formatOf(bytes),
            source.hasPassedComment());
    return new DocumentState<>(
        identification,
        type,
        read.value().content(),
        result,
        DocumentState.SaveOptions.within(bounds));
  }

  /** Checks all that needs no types, and returns the document's identification. */
  public Id identify(Source source) {
    return ReadPass.run(
            types,
            name,
            source,
            ReadPass.Options.NONE,
            in -> DocumentFrame.read(in, null, DocumentReader::skip))
        .value()
        .identification();
  }

  /**
   * Reads the content with the types that are installed, and returns a warning for all its unknown
   * data. Unless the identification names a data type, only the objects of classes are read.
   */
  public List<FileFormatError> listUnknownData(Source source, Id identification) {
    Optional<DataType<?>> type = DataTypes.registry().find(identification);
    Function<ReadPass, Object> reader =
        type.isPresent() ? types.codecOfData(type.get())::read : this::readObjects;
    ReadPass.Options listing = new ReadPass.Options(new byte[0], true, false, Map.of(), null);
    return ReadPass.run(types, name, source, listing, in -> DocumentFrame.read(in, null, reader))
        .warnings();
  }

  private static Object skip(ReadPass in) {
    in.skipUnread();
    return true;
  }

  private Object readObjects(ReadPass in) {
    Source source = in.source;
    Codec<Object> objects = types.codecOfObjects();
    int depth = source.depth();
    int readUpTo = 0;
    for (int position : in.index().classObjects()) {
      if (position >= readUpTo) {
        long back = source.jump(position);
        try {
          // A placeholder has not read the objects within it, so those still get their turn.
          readUpTo = types.missingBehind(objects.read(in)) != null ? readUpTo : source.position();
        } catch (ReadPass.Reported e) {
          readUpTo = source.position();
        }
        in.unknown.found = null;
        source.comeBack(back, depth);
      }
    }
    return skip(in);
  }
}
