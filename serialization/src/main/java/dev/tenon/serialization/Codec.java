package dev.tenon.serialization;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the values of one {@link ValueType}. Codecs are immutable, and records where
 * they can be, since the JIT then sees through a constant one down to the bytes.
 */
interface Codec<V> {
  void write(Writing out, V value);

  V read(Reading in);

  /** Returns the JSON Schema of the values, as maps, lists and scalars. */
  Map<String, Object> schema(Schemas schemas);

  default void writeNullable(Writing out, @Nullable V value) {
    if (value != null) {
      write(out, value);
    } else if (allowsNull()) {
      out.sink.writeNull();
    } else {
      throw new IllegalArgumentException("the value is null: set it, or make its type nullable()");
    }
  }

  default boolean allowsNull() {
    return false;
  }

  /** Tells whether every value is written as a string, and can thus be a key of a JSON object. */
  default @Nullable TextCodec<V> asText() {
    return null;
  }
}
