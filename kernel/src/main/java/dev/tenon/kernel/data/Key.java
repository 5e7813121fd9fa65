package dev.tenon.kernel.data;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Id;

/**
 * A key of a {@link DataDictionary} that knows the type of its value. Keep it in a constant.
 *
 * @param name the key as the dictionary stores it
 * @param type the type of the value
 * @param <T> the Java type of the value
 */
public record Key<T>(Data name, DataType<T> type) {
  /** Creates a key with a name of any type. */
  public Key {
    requireNonNull(name, "name");
    requireNonNull(type, "type");
  }

  /** Returns a key whose name is an Id, as most are. */
  public static <T> Key<T> of(Id name, DataType<T> type) {
    return new Key<>(Data.of(name), type);
  }
}
