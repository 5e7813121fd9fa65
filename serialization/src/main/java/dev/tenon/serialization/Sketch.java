package dev.tenon.serialization;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.serialization.internal.Bounds;
import dev.tenon.serialization.internal.Copy;
import dev.tenon.serialization.internal.JsonSink;
import dev.tenon.serialization.internal.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value as JSON, down to the shared objects in it. It serves to sort and to notice changes.
 *
 * @param references the shared objects that the text leaves out
 */
record Sketch(String text, List<Object> references) {
  /** Sketches a value, going into {@code levels} levels of shared objects. */
  static <V> Sketch of(Codec<V> codec, @Nullable V value, int levels, Bounds bounds) {
    if (value == null) {
      return new Sketch("null", List.of());
    }
    List<Object> references = new ArrayList<>();
    Writing out = Writing.sketch(new JsonSink(bounds), levels, references);
    codec.write(out, value);
    return new Sketch(new String(out.sink.finish(), UTF_8), references);
  }

  /** Sketches the value at {@code position} as the document has it. */
  static Sketch ofStored(Source source, int position) {
    JsonSink sink = new JsonSink(source.bounds());
    Source cursor = source.fork();
    cursor.seek(position, 0);
    Copy.verbatim(cursor, sink);
    return new Sketch(new String(sink.finish(), UTF_8), List.of());
  }

  /** Returns the text for an object's own members. */
  static String ofMembers(Description description, Object object, Bounds bounds) {
    Writing out = Writing.sketch(new JsonSink(bounds), 0, new ArrayList<>());
    description.write(out, object);
    return new String(out.sink.finish(), UTF_8);
  }

  boolean isSameAs(Sketch other) {
    return text.equals(other.text)
        && references.size() == other.references.size()
        && IntStream.range(0, references.size())
            .allMatch(i -> references.get(i) == other.references.get(i));
  }
}
