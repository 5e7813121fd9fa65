package dev.tenon.kernel.data;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.Result;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One value together with its {@link DataType}. Immutable.
 *
 * <p>It gives the value only to who asks for that very type: an int32 is neither an int64 nor equal
 * to one.
 */
public final class Data {
  private final DataType<?> type;
  private final Object value;

  private Data(DataType<?> type, Object value) {
    this.type = type;
    this.value = value;
  }

  /** Returns {@code value} as data of the given type. */
  public static <T> Data of(DataType<T> type, T value) {
    return new Data(type, type.isolate(requireNonNull(value, "value")));
  }

  /** Returns data of type bool. */
  public static Data of(boolean value) {
    return of(DataType.BOOL, value);
  }

  /** Returns data of type int64, also for a narrower integer. For int32, name the type. */
  public static Data of(long value) {
    return of(DataType.INT64, value);
  }

  /** Returns data of type float32. */
  public static Data of(float value) {
    return of(DataType.FLOAT32, value);
  }

  /** Returns data of type float64. */
  public static Data of(double value) {
    return of(DataType.FLOAT64, value);
  }

  /** Returns data of type string. */
  public static Data of(String value) {
    return of(DataType.STRING, value);
  }

  /** Returns data of type string: a character is text, not the number of its code. */
  public static Data of(char value) {
    return of(String.valueOf(value));
  }

  /** Returns data of type id. */
  public static Data of(Id value) {
    return of(DataType.ID, value);
  }

  /** Returns the type of the value. */
  public DataType<?> type() {
    return type;
  }

  /** Returns the value, for code that handles every type alike. */
  public Object value() {
    return type.isolate(value);
  }

  /** Returns the value, or an {@link IllegalArgumentError} that names both types. */
  public <T> Result<T> get(DataType<T> expected) {
    if (type.equals(expected)) {
      return Result.ok(expected.isolate(value));
    }
    String twin = type.id().equals(expected.id()) ? " of another Java class or plugin version" : "";
    return Result.fail(
        new IllegalArgumentError(
            "expected %s, found %s %s%s".formatted(expected, type, this, twin)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Data that
        && type.equals(that.type)
        && Objects.deepEquals(value, that.value);
  }

  @Override
  public int hashCode() {
    return 31 * type.hashCode() + Arrays.deepHashCode(new Object[] {value});
  }

  @Override
  public String toString() {
    if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    }
    return value instanceof String ? "\"" + value + "\"" : value.toString();
  }
}
