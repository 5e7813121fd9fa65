package dev.tenon.serialization.cinema4d;

import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.UnsupportedArgumentError;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataDictionary;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Tuple;
import dev.tenon.kernel.data.Vector;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Turns values into Cinema 4D's JSON. Each method takes the node that stood at the same place in
 * the file, or a missing one, and follows its choice of types where the value allows.
 */
final class Encoder {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final JsonNode NONE = NODES.missingNode();

  private static final Map<DataType<?>, String> USUAL_TYPES =
      Map.of(
          DataType.BOOL, "bool",
          DataType.INT32, "int32",
          DataType.INT64, "int64",
          DataType.FLOAT32, "float32",
          DataType.FLOAT64, "float64",
          DataType.ID, TypeIds.ID,
          DataType.STRING, TypeIds.STRING,
          DataType.VECTOR, TypeIds.VECTOR,
          DataType.DICTIONARY, TypeIds.DICTIONARY);

  private final IdentityHashMap<Data, JsonNode> spellings;

  Encoder(IdentityHashMap<Data, JsonNode> spellings) {
    this.spellings = spellings;
  }

  JsonNode struct(Struct struct, JsonNode before) {
    ObjectNode object = NODES.objectNode();
    struct.members().forEach((name, value) -> object.set(name, member(value, before.path(name))));
    return object;
  }

  /** A member or an element of a struct is bare, unless it was a Data before. */
  private JsonNode member(Data data, JsonNode before) {
    JsonNode unchanged = spellings.get(data);
    if (unchanged != null) {
      return unchanged;
    }
    Object value = data.value();
    if (value instanceof Struct struct) {
      return struct(struct, before);
    }
    if (value instanceof JsonNode other) {
      return other;
    }
    if (before.has(TypeIds.DATA_TYPE)) {
      return wrapped(data, before);
    }
    if (!data.type().equals(DataType.LIST)) {
      return typed(typeOf(data, before.has("a") ? TypeIds.COLOR4 : ""), data, before);
    }
    List<Data> elements = data.get(DataType.LIST).orThrow();
    ArrayNode array = NODES.arrayNode();
    for (Data element : elements) {
      array.add(
          member(element, before.size() == elements.size() ? before.path(array.size()) : NONE));
    }
    return array;
  }

  private JsonNode wrapped(Data data, JsonNode before) {
    JsonNode unchanged = spellings.get(data);
    if (unchanged != null && unchanged.has(TypeIds.DATA_TYPE)) {
      return unchanged;
    }
    if (data.value() instanceof Struct struct) {
      return struct(struct, before);
    }
    String formerType = TypeIds.text(before, TypeIds.DATA_TYPE);
    JsonNode formerContent = before.path(TypeIds.CONTENT);
    ObjectNode object = NODES.objectNode();
    if (!data.type().equals(DataType.LIST)) {
      String type = typeOf(data, formerType.equals(TypeIds.DATA) ? "" : formerType);
      return object
          .put(TypeIds.DATA_TYPE, type)
          .set(TypeIds.CONTENT, typed(type, data, formerContent));
    }
    List<Data> elements = data.get(DataType.LIST).orThrow();
    String type = commonTypeOf(elements, formerType);
    ArrayNode array =
        object.put(TypeIds.DATA_TYPE, type).put(TypeIds.IS_ARRAY, true).putArray(TypeIds.CONTENT);
    for (Data element : elements) {
      boolean aligned = formerContent.size() == elements.size();
      array.add(typed(type, element, aligned ? formerContent.path(array.size()) : NONE));
    }
    return object;
  }

  private static String commonTypeOf(Collection<Data> values, String former) {
    Set<String> types = new HashSet<>();
    values.forEach(value -> types.add(typeOf(value, former)));
    return types.size() == 1
        ? types.iterator().next()
        : types.isEmpty() && !former.isEmpty() ? former : TypeIds.DATA;
  }

  /** Returns the type for a value: the former one if that can hold it. */
  private static String typeOf(Data data, String former) {
    Object value = data.value();
    if (former.equals(TypeIds.DATA)
        || value instanceof Struct
        || data.type().equals(DataType.LIST)) {
      return TypeIds.DATA;
    }
    if (value instanceof Color color) {
      return color.a() != 1 || former.equals(TypeIds.COLOR4) ? TypeIds.COLOR4 : TypeIds.COLOR3;
    }
    if (value instanceof Tuple tuple && tuple.size() > 0) {
      List<String> types = TypeIds.elementsOf(former);
      return IntStream.range(0, tuple.size())
          .mapToObj(i -> typeOf(tuple.elements().get(i), i < types.size() ? types.get(i) : ""))
          .collect(Collectors.joining(",", "(", ")"));
    }
    String usual = USUAL_TYPES.get(data.type());
    if (usual == null) {
      throw new ResultException(
          new UnsupportedArgumentError(
              "Cinema 4D has no known spelling for the " + data.type() + " " + data));
    }
    boolean variant =
        (usual.equals(TypeIds.ID) && former.equals(TypeIds.INTERNED_ID))
            || (usual.equals(TypeIds.STRING) && former.equals(TypeIds.C_STRING));
    return variant ? former : usual;
  }

  private JsonNode typed(String type, Data data, JsonNode before) {
    Object value = data.value();
    if (type.equals(TypeIds.DATA)) {
      return wrapped(data, before);
    }
    if (value instanceof Color c) {
      ObjectNode color =
          NODES
              .objectNode()
              .put("r", finite(c.r()))
              .put("g", finite(c.g()))
              .put("b", finite(c.b()));
      return type.equals(TypeIds.COLOR4) ? color.put("a", finite(c.a())) : color;
    }
    if (value instanceof Vector v) {
      return NODES
          .objectNode()
          .put("x", finite(v.x()))
          .put("y", finite(v.y()))
          .put("z", finite(v.z()));
    }
    if (value instanceof Tuple tuple) {
      List<String> types = TypeIds.elementsOf(type);
      ObjectNode object = NODES.objectNode();
      for (int i = 0; i < tuple.size(); i++) {
        object.set("_" + i, typed(types.get(i), tuple.elements().get(i), before.path("_" + i)));
      }
      return object;
    }
    return value instanceof DataDictionary dictionary
        ? dictionary(dictionary, before)
        : scalar(value);
  }

  private static JsonNode scalar(Object value) {
    if (value instanceof Boolean flag) {
      return NODES.booleanNode(flag);
    }
    if (value instanceof Double || value instanceof Float) {
      return NODES.numberNode(finite(((Number) value).doubleValue()));
    }
    return value instanceof Number whole
        ? NODES.numberNode(whole.longValue())
        : NODES.stringNode(value.toString());
  }

  private static double finite(double value) {
    if (!Double.isFinite(value)) {
      throw new ResultException(
          new UnsupportedArgumentError("Cinema 4D has no known spelling for " + value));
    }
    return value;
  }

  private JsonNode dictionary(DataDictionary dictionary, JsonNode before) {
    boolean wasOne = TypeIds.text(before, TypeIds.REFERENCE_TYPE).equals(TypeIds.DICTIONARY);
    JsonNode former = wasOne ? before.path("_impl") : NONE;
    ObjectNode object =
        shallowCopy(wasOne ? before : NONE).put(TypeIds.REFERENCE_TYPE, TypeIds.DICTIONARY);
    ObjectNode inner = shallowCopy(former);
    object.set("_impl", inner.remove(List.of("_keyType", "_fastData", "_data")));
    if (dictionary.size() == 0) {
      inner.put("_mode", 0);
      return object;
    }
    String formerKeys = former.has("_data") ? TypeIds.DATA : TypeIds.text(former, "_keyType");
    String keyType =
        commonTypeOf(
            dictionary.asMap().keySet(), formerKeys.isEmpty() ? TypeIds.INTERNED_ID : formerKeys);
    boolean bareKeys = !keyType.equals(TypeIds.DATA);
    ArrayNode flat =
        bareKeys
            ? inner.put("_mode", 1).put("_keyType", keyType).putArray("_fastData")
            : inner.put("_mode", 2).putArray("_data");
    Map<String, JsonNode> formerValues = new HashMap<>();
    JsonNode formerFlat = former.path(former.has("_data") ? "_data" : "_fastData");
    for (int i = 0; i + 1 < formerFlat.size(); i += 2) {
      formerValues.put(formerFlat.path(i).toString(), formerFlat.path(i + 1));
    }
    dictionary
        .asMap()
        .forEach(
            (key, value) -> {
              JsonNode keyNode = typed(keyType, key, NONE);
              flat.add(keyNode)
                  .add(wrapped(value, formerValues.getOrDefault(keyNode.toString(), NONE)));
            });
    return object;
  }

  private static ObjectNode shallowCopy(JsonNode object) {
    ObjectNode copy = NODES.objectNode();
    object.properties().forEach(member -> copy.set(member.getKey(), member.getValue()));
    return copy;
  }
}
