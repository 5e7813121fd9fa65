package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.json.JsonMapper;

/** Lets descriptions hold Jackson's values, and Jackson handle described types. Thread-safe. */
public final class JacksonTypes {
  private JacksonTypes() {}

  /** Returns the type of any JSON value. Numbers keep their exact value. */
  public static ValueType<JsonNode> node() {
    return new ValueType<>("json", JsonNode.class, new NodeCodec());
  }

  /**
   * Returns the type of objects that Jackson maps, with its annotations and the {@link #module()}.
   * The type has a mapper of its own, whose caches go when the description does.
   */
  public static <V> ValueType<V> mapped(Class<V> type) {
    return mapped(type, JsonMapper.builder().addModule(module()).build());
  }

  /**
   * Returns the type of objects that {@code mapper} maps. A mapper remembers the classes that it
   * has seen, so one that is given a plugin's class should belong to that plugin.
   */
  public static <V> ValueType<V> mapped(Class<V> type, ObjectMapper mapper) {
    requireNonNull(mapper, "mapper");
    return node()
        .as(
            "json",
            ValueType.boxed(type),
            tree -> mapper.treeToValue(tree, type),
            value -> mapper.valueToTree(value));
  }

  /**
   * Returns a module with which a mapper reads and writes described types, objects of classes and
   * the kernel's values as documents do. Each such value stands alone: references reach no further
   * than it, and its unknown members are dropped. Records without a {@code describeIO} are left to
   * Jackson. Call the mapper's {@code clearCaches()} when a plugin whose classes it has seen is
   * unloaded.
   */
  public static JacksonModule module() {
    return new JacksonAdapters.Extension();
  }
}
