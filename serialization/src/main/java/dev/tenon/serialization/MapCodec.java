package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Header;
import dev.tenon.serialization.internal.Name;
import dev.tenon.serialization.internal.Shape;
import dev.tenon.serialization.internal.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A map: an object if its keys are stored as strings, or else an array of pairs. */
final class MapCodec<K, V> implements Codec<Map<K, V>> {
  private final Codec<K> keys;
  private final Codec<V> values;
  private final @Nullable TextCodec<K> names;
  private final Sequences.Rows pair;

  MapCodec(ValueType<K> keys, ValueType<V> values) {
    this.keys = keys.codec();
    this.values = values.codec();
    this.names = this.keys.asText();
    this.pair = new Sequences.Rows(List.of(keys.erased(), values.erased()));
  }

  @Override
  public void write(Writing out, Map<K, V> map) {
    Collection<K> ordered = Sequences.ordered(out, keys, map.keySet());
    if (names == null) {
      List<List<Object>> pairs = new ArrayList<>();
      ordered.forEach(key -> pairs.add(Arrays.asList(key, map.get(key))));
      Sequences.write(out, pair, pairs);
      return;
    }
    out.sink.checkLength(map.size());
    out.sink.beginObject(Header.PLAIN, Shape.OPEN);
    Set<String> written = new HashSet<>();
    for (K key : ordered) {
      String name = names.print().apply(requireNonNull(key, "a key of the map is null"));
      try {
        if (!written.add(name)) {
          throw new IllegalArgumentException("two keys of the map are stored as this one");
        }
        out.sink.name(Name.escape(name));
        values.writeNullable(out, map.get(key));
      } catch (RuntimeException e) {
        throw WriteFailure.of(e).inMember(name);
      }
    }
    out.sink.endObject();
  }

  @Override
  public Map<K, V> read(Reading in) {
    Map<K, V> map = new LinkedHashMap<>();
    if (names == null) {
      Sequences.forEach(in, () -> readPair(in, map));
      return map;
    }
    TextCodec<K> text = names;
    forEachEntry(
        in,
        name -> {
          int at = in.source.position();
          K key = text.parse(name, at);
          if (map.containsKey(key)) {
            throw Source.duplicateKey(at, name);
          }
          map.put(key, values.read(in));
        });
    return map;
  }

  /** Reads each entry of an object whose keys are a user's, and goes on after a faulty one. */
  static void forEachEntry(Reading in, Consumer<String> readValue) {
    Source source = in.source;
    int start = source.position();
    if (!source.beginObject().isPlain()) {
      throw Fault.inValue(
          start, "a map has no reserved keys: write @@ for a key that starts with @");
    }
    int depth = source.depth();
    boolean failed = false;
    long count = 0;
    for (String name; (name = in.nextName()) != null; ) {
      source.checkLength(++count);
      int at = source.position();
      try {
        readValue.accept(Name.unescape(name));
      } catch (RuntimeException e) {
        in.recover(e, at, depth);
        failed = true;
      }
    }
    if (failed) {
      throw new Reading.Reported();
    }
  }

  @SuppressWarnings("unchecked") // The pair's columns are the codecs of K and V.
  private void readPair(Reading in, Map<K, V> map) {
    int at = in.source.position();
    List<Object> entry = pair.read(in);
    int size = map.size();
    map.put((K) entry.get(0), (V) entry.get(1));
    if (map.size() == size) {
      throw Fault.inValue(at, "the map has this key twice: remove one of the pairs");
    }
  }

  @Override
  public Map<String, Object> schema(Schemas schemas) {
    return names == null
        ? Schemas.arrayOf(pair.schema(schemas))
        : Map.of("type", "object", "additionalProperties", values.schema(schemas));
  }
}
