package dev.tenon.serialization;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Text;
import java.lang.ref.WeakReference;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.DeserializationProblemHandler;
import tools.jackson.databind.json.JsonMapper;

/** Objects that Jackson maps to and from a tree. */
record MappedCodec<V>(Class<V> type, Supplier<ObjectMapper> mappers) implements Codec<V> {
  private static final NodeCodec NODES = new NodeCodec();

  /** A value with properties that Jackson does not know: as it was stored, and as it was mapped. */
  record Original(JsonNode stored, JsonNode mapped) {}

  /**
   * Gives a mapper that lasts only until it is collected. It remembers the class of every value
   * that it has seen, and those may be of plugins that end before the description does.
   */
  static final class FleetingMapper implements Supplier<ObjectMapper> {
    private volatile WeakReference<@Nullable ObjectMapper> last = new WeakReference<>(null);

    @Override
    public ObjectMapper get() {
      ObjectMapper mapper = last.get();
      if (mapper == null) {
        // By default Jackson reads 1.5 as 1, and writes {} for a class that it cannot see into.
        mapper =
            JsonMapper.builder()
                .addModule(JacksonTypes.module())
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .enable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
                .build();
        last = new WeakReference<>(mapper);
      }
      return mapper;
    }
  }

  /** Notes the properties that the mapper does not know, and leaves it to skip or refuse them. */
  private static final class Unknowns extends DeserializationProblemHandler {
    final Set<String> names = new LinkedHashSet<>();

    @Override
    public boolean handleUnknownProperty(
        DeserializationContext context,
        JsonParser in,
        ValueDeserializer<?> deserializer,
        Object bean,
        String name) {
      names.add(name);
      return false;
    }
  }

  @Override
  public void write(Writing out, V value) {
    JsonNode tree = mappers.get().valueToTree(value);
    Original original = out.origin.mapped.get(value);
    NODES.write(out, original != null && original.mapped.equals(tree) ? original.stored : tree);
  }

  @Override
  public V read(Reading in) {
    int at = in.source.position();
    JsonNode tree = NODES.read(in);
    ObjectMapper mapper = mappers.get();
    Unknowns unknowns = new Unknowns();
    V value;
    try {
      value = mapper.readerFor(type).withHandler(unknowns).readValue(tree);
      if (value != null && !unknowns.names.isEmpty()) {
        in.origin.mapped.put(value, new Original(tree, mapper.valueToTree(value)));
      }
    } catch (RuntimeException e) {
      throw Reading.faultOf(e, at);
    }
    if (value == null) {
      throw Fault.inValue(at, "expected a " + type.getSimpleName() + ", found null");
    }
    for (String name : unknowns.names) {
      in.findings.warn(
          List.of(type, name),
          at,
          () ->
              "unknown property %s; it is kept only while this %s stays as it is"
                  .formatted(Text.quote(name), type.getSimpleName()));
    }
    return value;
  }

  @Override
  public Map<String, Object> schema(Schemas schemas) {
    return NODES.schema(schemas);
  }
}
