package dev.tenon.serialization;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.internal.Composed;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.registries.Classes;
import dev.tenon.registries.DataTypes;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The classes and data types that one read or write has looked up. It lasts no longer than that, so
 * it never sees a stale class and never keeps a plugin in memory.
 */
final class ClassForms {
  private final Map<String, Optional<ClassForm>> byId = new HashMap<>();
  private final IdentityHashMap<Class<?>, Form> byJavaClass = new IdentityHashMap<>();
  private final IdentityHashMap<DataType<?>, Codec<Object>> dataCodecs = new IdentityHashMap<>();
  private final Map<String, Optional<DataType<?>>> dataTypes = new HashMap<>();
  private final IdentityHashMap<Composed.Type, Form> byLayout = new IdentityHashMap<>();

  static boolean isObjectOfClass(Object value) {
    return value instanceof Composed;
  }

  static List<String> installed() {
    return Stream.of(Classes.registry(), DataTypes.registry())
        .flatMap(registry -> registry.entries().stream())
        .flatMap(entry -> entry.id().stream())
        .map(Id::toString)
        .toList();
  }

  static String describe(Object value) {
    if (value instanceof Placeholder) {
      return value.toString();
    }
    return Instances.classOf(value)
        .map(objectClass -> "an object of the class " + objectClass.id())
        .orElse("a " + value.getClass().getSimpleName());
  }

  @Nullable Form find(String classId) {
    Optional<ClassForm> form = byId.get(classId);
    if (form == null) {
      form = Classes.find(Id.of(classId)).map(ClassForm::new);
      byId.put(classId, form);
    }
    return form.orElse(null);
  }

  Form formOf(Object value) {
    if (!(value instanceof Composed composed)) {
      return byJavaClass.computeIfAbsent(value.getClass(), ClassForms::formOfComponent);
    }
    Form form = byLayout.get(composed.tenon$type);
    if (form == null) {
      form = new ClassForm(Instances.classOf(value).orElseThrow());
      byLayout.put(composed.tenon$type, form);
    }
    return form;
  }

  /** A component that was made with {@code new} is a whole object if its class has no bases. */
  private static Form formOfComponent(Class<?> type) {
    Component component = type.getAnnotation(Component.class);
    if (component == null || component.bases().length > 0) {
      throw new IllegalArgumentException(
          "a document could not say what this %s is: create it with Classes.create, and inside a component store the @Self field instead of this"
              .formatted(type.getName()));
    }
    return new ClassForm(Classes.get(Id.of(component.id())).orThrow());
  }

  @Nullable DataType<?> findDataType(String id) {
    return dataTypes
        .computeIfAbsent(id, text -> DataTypes.registry().find(Id.of(text)))
        .orElse(null);
  }

  Codec<Object> codecOf(DataType<?> type) {
    return dataCodecs.computeIfAbsent(type, known -> KernelTypes.valueTypeOf(known).erased());
  }
}
