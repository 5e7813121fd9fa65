package dev.tenon.serialization.cinema4d;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.UnresolvedError;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataDictionary;
import dev.tenon.kernel.data.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A JSON object of Cinema 4D that is no value known to Tenon: an object of a class, a URL, a null
 * reference (which has no members), or a {@code Data} of an unknown type (whose members are {@code
 * dataType} and {@code content}). Immutable and thread-safe.
 *
 * @param members the members in the order of the file
 */
public record Struct(Map<String, Data> members) {
  /** The type under which a struct is a member, an element or a value in a dictionary. */
  public static final DataType<Struct> TYPE =
      DataType.of(Id.of("dev.tenon.datatype.cinema4d.struct"), Struct.class);

  /** Creates a struct with a copy of the members. */
  public Struct {
    members = Collections.unmodifiableMap(new LinkedHashMap<>(members));
  }

  /** Returns a member, or an error if there is none or it has another type. */
  public <T> Result<T> get(String name, DataType<T> type) {
    Data data = members.get(name);
    return data == null
        ? Result.fail(new UnresolvedError("there is no member " + name))
        : data.get(type).withContext("member " + name);
  }

  /** Returns a struct in which a member has this value. */
  public <T> Struct with(String name, DataType<T> type, T value) {
    Map<String, Data> changed = new LinkedHashMap<>(members);
    changed.put(name, Data.of(type, value));
    return new Struct(changed);
  }

  /**
   * Returns a member that is a map. A file has it as one flat array of keys and values, and does
   * not say that it is a map; so {@link #get} gives it as a list.
   */
  public Result<DataDictionary> getMap(String name) {
    return get(name, DataType.LIST)
        .flatMap(
            flat -> {
              DataDictionary map = Decoder.pairUp(flat);
              return map != null
                  ? Result.ok(map)
                  : Result.fail(
                      new IllegalArgumentError(
                          "member " + name + " is no map: a key is repeated or has no value"));
            });
  }

  /** Returns a struct in which a member is this map, as a flat array of keys and values. */
  public Struct withMap(String name, DataDictionary map) {
    List<Data> flat = new ArrayList<>();
    map.asMap().forEach((key, value) -> Collections.addAll(flat, key, value));
    return with(name, DataType.LIST, flat);
  }
}
