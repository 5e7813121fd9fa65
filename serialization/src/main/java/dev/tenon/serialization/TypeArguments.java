package dev.tenon.serialization;

import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What the type variables of a generic record stand for, where another record has it as a
 * component. Each such use has a description of its own. It is held by the user, not cached on the
 * generic class, which may outlive the plugin that the arguments come from.
 */
final class TypeArguments {
  /** How one argument is stored: with the nullness that it is declared with, and without null. */
  record Argument(ValueType<Object> declared, ValueType<?> strict) {}

  private final Map<Type, Argument> byVariable;

  /** The uses so far, so that a recursive record comes back to its own description. */
  private final Map<List<Object>, Description.Lazy> uses;

  private TypeArguments(Map<Type, Argument> byVariable, Map<List<Object>, Description.Lazy> uses) {
    this.byVariable = byVariable;
    this.uses = uses;
  }

  static TypeArguments none() {
    return new TypeArguments(Map.of(), new ConcurrentHashMap<>());
  }

  @Nullable Argument find(Type type) {
    return byVariable.get(type);
  }

  <V> ValueType<V> apply(Class<V> record, List<Argument> arguments) {
    Map<Type, Argument> bound = new HashMap<>();
    TypeVariable<?>[] variables = record.getTypeParameters();
    for (int i = 0; i < variables.length; i++) {
      bound.put(variables[i], arguments.get(i));
    }
    Description.Lazy description =
        uses.computeIfAbsent(
            List.of(record, arguments),
            key -> new Description.Lazy(record, new TypeArguments(bound, uses)));
    return new ValueType<>("object", record, new ObjectCodec<>(record, false, false, description));
  }
}
