package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Source;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;

/** Codecs of the values that are stored as arrays. */
final class Sequences {
  private Sequences() {}

  static <V> void write(Writing out, Codec<V> element, Collection<? extends V> values) {
    out.sink.checkLength(values.size());
    out.sink.beginArray();
    if (element instanceof ObjectCodec<V> objects && objects.shared()) {
      out.expectShared(values.size());
    }
    int index = 0;
    try {
      if (values instanceof ArrayList<? extends V> list) {
        for (; index < list.size(); index++) {
          element.writeNullable(out, list.get(index));
        }
      } else {
        for (V value : values) {
          element.writeNullable(out, value);
          index++;
        }
      }
    } catch (RuntimeException e) {
      throw WriteFailure.of(e).inElement(index);
    }
    out.sink.endArray();
  }

  /** Reads each element of an array, and goes on after a faulty object. */
  static void forEach(Reading in, Runnable readElement) {
    Source source = in.source;
    boolean failed = false;
    long count = 0;
    for (source.beginArray(); source.nextElement(); ) {
      source.checkLength(++count);
      try {
        readElement.run();
      } catch (Reading.Reported e) {
        failed = true;
      }
    }
    if (failed) {
      throw new Reading.Reported();
    }
  }

  /**
   * Returns the values in an order that is the same on every run: their own if they have one, or
   * else sorted.
   */
  static <V> Collection<V> ordered(Writing out, Codec<V> codec, Set<V> values) {
    if (values.size() < 2 || values.spliterator().hasCharacteristics(Spliterator.ORDERED)) {
      return values;
    }
    List<V> sorted = new ArrayList<>(values);
    V first = sorted.get(0);
    if (first instanceof Comparable<?>
        && sorted.stream().allMatch(v -> v != null && v.getClass() == first.getClass())) {
      sorted.sort(null);
    } else if (!out.isSketch()) {
      IdentityHashMap<V, String> sketches = new IdentityHashMap<>();
      sorted.forEach(v -> sketches.put(v, Sketch.of(codec, v, 1, out.sink.bounds()).text()));
      sorted.sort(Comparator.comparing(v -> requireNonNull(sketches.get(v))));
    }
    return sorted;
  }

  record Lists<V>(Codec<V> element) implements Codec<List<V>> {
    @Override
    public void write(Writing out, List<V> values) {
      Sequences.write(out, element, values);
    }

    @Override
    public List<V> read(Reading in) {
      List<V> values = new ArrayList<>(4);
      if (in.isDiagnosing()) {
        forEach(in, () -> values.add(element.read(in)));
        return values;
      }
      Source source = in.source;
      for (source.beginArray(); source.nextElement(); ) {
        values.add(element.read(in));
        source.checkLength(values.size());
      }
      return values;
    }

    @Override
    public Map<String, Object> schema(Schemas schemas) {
      return Schemas.arrayOf(element.schema(schemas));
    }
  }

  record Sets<V>(Codec<V> element) implements Codec<Set<V>> {
    @Override
    public void write(Writing out, Set<V> values) {
      Sequences.write(out, element, ordered(out, element, values));
    }

    @Override
    public Set<V> read(Reading in) {
      Set<V> values = new LinkedHashSet<>();
      forEach(
          in,
          () -> {
            int at = in.source.position();
            if (!values.add(element.read(in))) {
              throw Fault.inValue(at, "the set has this element twice: remove one of them");
            }
          });
      return values;
    }

    @Override
    public Map<String, Object> schema(Schemas schemas) {
      return Schemas.arrayOf(element.schema(schemas));
    }
  }

  /** A fixed number of values, each of a type of its own. */
  record Rows(List<Codec<Object>> columns) implements Codec<List<Object>> {
    @Override
    public void write(Writing out, List<Object> values) {
      if (values.size() != columns.size()) {
        throw new IllegalArgumentException(
            "expected " + columns.size() + " values, found " + values.size());
      }
      out.sink.beginArray();
      for (int i = 0; i < columns.size(); i++) {
        try {
          columns.get(i).writeNullable(out, values.get(i));
        } catch (RuntimeException e) {
          throw WriteFailure.of(e).inElement(i);
        }
      }
      out.sink.endArray();
    }

    @Override
    public List<Object> read(Reading in) {
      int at = in.source.position();
      List<Object> values = new ArrayList<>(columns.size());
      int[] count = {0};
      forEach(
          in,
          () -> {
            if (count[0]++ < columns.size()) {
              values.add(columns.get(count[0] - 1).read(in));
            } else {
              in.source.skip();
            }
          });
      if (count[0] != columns.size()) {
        throw Fault.inValue(at, "expected " + columns.size() + " values, found " + count[0]);
      }
      return values;
    }

    @Override
    public Map<String, Object> schema(Schemas schemas) {
      List<Object> items = new ArrayList<>();
      columns.forEach(column -> items.add(column.schema(schemas)));
      return Map.of(
          "type",
          "array",
          "prefixItems",
          items,
          "minItems",
          items.size(),
          "maxItems",
          items.size());
    }
  }
}
