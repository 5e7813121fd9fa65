package dev.tenon.serialization;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.SourceLocation;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An error as documents hold it. A stack trace is not stored. */
record StoredError(
    Id type,
    String message,
    SourceLocation location,
    Optional<BaseError> cause,
    Map<String, Data> fields,
    List<BaseError> nested) {

  static void describeIO(Describer<StoredError> io) {
    ValueType<BaseError> error = ValueType.of(BaseError.class);
    io.member("location", ValueType.of(SourceLocation.class), StoredError::location)
        .withDefault(SourceLocation.UNKNOWN);
    io.member("cause", error.optional(), StoredError::cause).withDefault(Optional.empty());
    io.member(
            "fields", ValueType.map(Scalars.STRING, ValueType.of(Data.class)), StoredError::fields)
        .withDefault(Map.of());
    io.member("nested", error.list(), StoredError::nested).withDefault(List.of());
  }

  static StoredError of(BaseError error) {
    Map<String, Data> fields = new LinkedHashMap<>();
    error.fields().forEach((name, value) -> fields.put(name, dataOf(value)));
    return new StoredError(
        error.type(), error.headline(), error.location(), error.cause(), fields, error.nested());
  }

  private static Data dataOf(Object field) {
    return DataType.builtIns().stream()
        .filter(type -> type.javaType().isInstance(field))
        .map(type -> DataCodec.wrap(type, field))
        .findFirst()
        .orElseThrow();
  }

  BaseError restore() {
    Map<String, Object> values = new LinkedHashMap<>();
    fields.forEach((name, data) -> values.put(name, data.value()));
    return BaseError.restore(type, message, location, cause.orElse(null), values, nested);
  }
}
