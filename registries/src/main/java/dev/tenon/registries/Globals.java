package dev.tenon.registries;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.objects.ObjectClass;
import java.util.List;

/**
 * The global registries and what is built into them. They are all in one class because they refer
 * to each other, and static initializers that do so can deadlock.
 */
final class Globals {
  static final Registry<Registry<?>> REGISTRIES = create(Registries.ID, Registry.class);
  static final Registry<ObjectClass> CLASSES = create(Classes.ID, ObjectClass.class);
  static final Registry<DataType<?>> DATA_TYPES = create(DataTypes.ID, DataType.class);
  static final Registry<Definition> PUBLISHED =
      create("dev.tenon.registry.published", Definition.class);
  static final Registry<ObjectClass> CONVERSIONS =
      Registry.ofClasses(Id.of(StreamConversions.ID), StreamConversion.class);

  static {
    // Whichever plugin happens to come first, these belong to the application.
    Lifetime.Scope scope = Lifetime.root().child("tenon").enter();
    try {
      for (Registry<?> registry :
          List.of(REGISTRIES, CLASSES, DATA_TYPES, PUBLISHED, CONVERSIONS)) {
        REGISTRIES.insert(registry.id(), registry).orThrow();
      }
      for (DataType<?> type : DataType.builtIns()) {
        DATA_TYPES.insert(type.id(), type).orThrow();
      }
      BuiltInConversions.BY_NAME.forEach(Globals::addConversion);
    } finally {
      scope.close();
    }
  }

  private Globals() {}

  @SuppressWarnings("unchecked") // No class literal has type arguments.
  private static <T> Registry<T> create(String id, Class<? super T> type) {
    return Registry.create(Id.of(id), (Class<T>) type);
  }

  private static void addConversion(String name, Class<?> component) {
    ObjectClass conversion =
        ObjectClass.declare(
            Id.of(BuiltInConversions.PREFIX + name),
            Component.Kind.NORMAL,
            List.of(),
            () -> component);
    CLASSES.insert(conversion.id(), conversion).orThrow();
    CONVERSIONS.insert(Id.of(name), conversion).orThrow();
  }
}
