package dev.tenon.kernel.objects;

import dev.tenon.kernel.internal.Composed;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Constructs the components of an object, and wires them to the whole. Thread-safe. */
final class Assembler {
  private final Constructor<?> whole;
  private final List<Part> parts = new ArrayList<>();

  /** How to make one component; {@code view} is null if it has no {@code superFields}. */
  record Part(
      Constructor<?> constructor,
      List<Field> selfFields,
      List<Field> superFields,
      @Nullable Constructor<?> view) {}

  Assembler(List<ComponentType> components, Forwarders forwarders)
      throws ReflectiveOperationException {
    this.whole = forwarders.whole;
    for (ComponentType component : components) {
      Constructor<?> constructor = component.constructor();
      List<Field> selfFields = new ArrayList<>(component.selfFields);
      if (component.isAbstract()) {
        Field self = constructor.getDeclaringClass().getDeclaredField(CompletionWriter.SELF);
        self.setAccessible(true);
        selfFields.add(self);
      }
      Constructor<?> view = forwarders.views.get(parts.size());
      parts.add(new Part(constructor, selfFields, component.superFields, view));
    }
  }

  Composed assemble(Composed.Type type) throws ReflectiveOperationException {
    Object[] arguments = new Object[parts.size() + 1];
    arguments[0] = type;
    for (int i = 0; i < parts.size(); i++) {
      arguments[i + 1] = parts.get(i).constructor.newInstance();
    }
    Composed object = (Composed) whole.newInstance(arguments);
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      wire(arguments[i + 1], part.selfFields, object);
      if (part.view != null) {
        wire(arguments[i + 1], part.superFields, part.view.newInstance(object));
      }
    }
    return object;
  }

  private static void wire(Object component, List<Field> fields, Object value)
      throws IllegalAccessException {
    for (Field field : fields) {
      field.set(component, value);
    }
  }
}
