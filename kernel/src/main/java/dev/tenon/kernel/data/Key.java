package dev.tenon.kernel.data;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Id;
import org.jspecify.annotations.Nullable;

/**
 * A key of a {@link DataDictionary} that knows the type of its value. Keep it in a constant.
 * Immutable; equal if name and type are.
 *
 * @param <T> the Java type of the value
 */
public final class Key<T> {
  private final Data name;
  private final DataType<T> type;

  private Key(Data name, DataType<T> type) {
    this.name = requireNonNull(name, "name");
    this.type = requireNonNull(type, "type");
  }

  /** Returns a key whose name is an Id, as most are. */
  public static <T> Key<T> of(Id name, DataType<T> type) {
    return of(Data.of(name), type);
  }

  /** Returns a key with a name of any type. */
  public static <T> Key<T> of(Data name, DataType<T> type) {
    return new Key<>(name, type);
  }

  /** Returns the key as the dictionary stores it. */
  public Data name() {
    return name;
  }

  /** Returns the type of the value. */
  public DataType<T> type() {
    return type;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key<?> that && name.equals(that.name) && type.equals(that.type);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + type.hashCode();
  }

  @Override
  public String toString() {
    return name + " (" + type + ")";
  }
}
