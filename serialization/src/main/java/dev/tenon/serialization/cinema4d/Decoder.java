package dev.tenon.serialization.cinema4d;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataDictionary;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Tuple;
import dev.tenon.kernel.data.Vector;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Turns Cinema 4D's JSON into values. What is not exactly as expected stays a plain struct. */
final class Decoder {
  /** How each value that says its own type was spelt. */
  final IdentityHashMap<Data, JsonNode> spellings = new IdentityHashMap<>();

  Struct struct(JsonNode object) {
    Map<String, Data> members = new LinkedHashMap<>();
    object.properties().forEach(member -> members.put(member.getKey(), any(member.getValue())));
    return new Struct(members);
  }

  private Data any(JsonNode node) {
    Data data =
        node.isObject() ? object(node) : node.isArray() ? list(node, this::any) : scalar(node);
    spellings.put(requireNonNull(data), node);
    return data;
  }

  private static Data scalar(JsonNode node) {
    if (node.isBoolean()) {
      return Data.of(node.booleanValue());
    }
    if (node.isString()) {
      return Data.of(node.stringValue());
    }
    if (node.isInt() || node.isLong()) {
      return Data.of(node.longValue());
    }
    Double number = node.isFloatingPointNumber() ? number(node) : null;
    return number != null ? Data.of(number.doubleValue()) : Data.of(TypeIds.OTHER, node);
  }

  private static @Nullable Double number(JsonNode node) {
    double value = node.isNumber() ? node.numberValue().doubleValue() : Double.NaN;
    return Double.isFinite(value) ? value : null;
  }

  private static @Nullable Data list(JsonNode array, Function<JsonNode, @Nullable Data> element) {
    List<Data> values = new ArrayList<>();
    for (JsonNode node : array) {
      values.add(element.apply(node));
    }
    return !array.isArray() || values.contains(null) ? null : Data.of(DataType.LIST, values);
  }

  private Data object(JsonNode node) {
    String type = TypeIds.text(node, TypeIds.DATA_TYPE);
    JsonNode content = node.path(TypeIds.CONTENT);
    Data known;
    if (type.isEmpty()) {
      known = dictionary(node);
      known = known != null ? known : channels(node);
    } else if (node.path(TypeIds.IS_ARRAY).equals(JsonNodeFactory.instance.booleanNode(true))) {
      known = node.size() == 3 ? list(content, element -> typed(type, element)) : null;
    } else {
      known = node.size() == 2 ? typed(type, content) : null;
    }
    return known != null ? known : Data.of(Struct.TYPE, struct(node));
  }

  /** Returns the value of a known type, or null if the type is unknown or the node does not fit. */
  private @Nullable Data typed(String type, JsonNode node) {
    Double number = number(node);
    return switch (type) {
      case "bool" -> node.isBoolean() ? scalar(node) : null;
      case "int32" -> node.isInt() ? Data.of(DataType.INT32, node.intValue()) : null;
      case "int64" -> node.isInt() || node.isLong() ? scalar(node) : null;
      case "float32" ->
          number == null || Float.isInfinite(number.floatValue())
              ? null
              : Data.of(DataType.FLOAT32, number.floatValue());
      case "float64" -> number == null ? null : Data.of(number.doubleValue());
      case TypeIds.ID, TypeIds.INTERNED_ID ->
          node.isString() ? Data.of(Id.of(node.stringValue())) : null;
      case TypeIds.STRING, TypeIds.C_STRING -> node.isString() ? scalar(node) : null;
      case TypeIds.COLOR3, TypeIds.COLOR4, TypeIds.VECTOR -> channels(node);
      case TypeIds.DICTIONARY -> dictionary(node);
      case TypeIds.DATA -> node.isObject() ? any(node) : null;
      default -> tuple(TypeIds.elementsOf(type), node);
    };
  }

  private @Nullable Data tuple(List<String> types, JsonNode node) {
    if (types.isEmpty() || !node.isObject() || node.size() != types.size()) {
      return null;
    }
    List<Data> elements = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      elements.add(typed(types.get(i), node.path("_" + i)));
    }
    return elements.contains(null) ? null : Data.of(DataType.TUPLE, new Tuple(elements));
  }

  private static @Nullable Data channels(JsonNode node) {
    double[] v = numbers(node, "xyz");
    if (v != null) {
      return Data.of(DataType.VECTOR, new Vector(v[0], v[1], v[2]));
    }
    v = numbers(node, node.size() == 3 ? "rgb" : "rgba");
    return v == null
        ? null
        : Data.of(DataType.COLOR, new Color(v[0], v[1], v[2], v.length == 4 ? v[3] : 1));
  }

  private static double @Nullable [] numbers(JsonNode node, String names) {
    double[] values = new double[names.length()];
    for (int i = 0; i < values.length; i++) {
      Double number = number(node.path(names.substring(i, i + 1)));
      if (number == null || node.size() != values.length) {
        return null;
      }
      values[i] = number;
    }
    return values;
  }

  private @Nullable Data dictionary(JsonNode node) {
    JsonNode inner = node.path("_impl");
    if (!TypeIds.text(node, TypeIds.REFERENCE_TYPE).equals(TypeIds.DICTIONARY)
        || !inner.path("_mode").isInt()) {
      return null;
    }
    int mode = inner.path("_mode").intValue();
    JsonNode entries = inner.path(mode == 1 ? "_fastData" : "_data");
    if (mode < 0 || mode > 2 || (mode != 0 && !entries.isArray())) {
      return null;
    }
    List<Data> flat = new ArrayList<>();
    for (int i = 0; mode != 0 && i < entries.size(); i++) {
      boolean bareKey = mode == 1 && i % 2 == 0;
      flat.add(typed(bareKey ? TypeIds.text(inner, "_keyType") : TypeIds.DATA, entries.get(i)));
    }
    DataDictionary dictionary = flat.contains(null) ? null : pairUp(flat);
    return dictionary == null ? null : Data.of(DataType.DICTIONARY, dictionary);
  }

  /** Returns the map of key, value, key, value; or null if that would lose an element. */
  static @Nullable DataDictionary pairUp(List<Data> flat) {
    DataDictionary.Builder builder = DataDictionary.builder();
    for (int i = 0; i + 1 < flat.size(); i += 2) {
      builder.put(flat.get(i), flat.get(i + 1));
    }
    DataDictionary map = builder.build();
    return 2 * map.size() == flat.size() ? map : null;
  }
}
