package dev.tenon.registries;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.kernel.objects.ObjectClass;
import dev.tenon.kernel.objects.Owned;
import dev.tenon.registries.internal.Declarations.Joining;
import java.util.Optional;

/** Carries out {@link Join} and {@link Publish}. Each method throws what went wrong. */
final class Offers {
  private Offers() {}

  static Joining joiningOf(Join join) {
    return new Joining(
        Id.of(join.value()),
        join.id().isEmpty() ? Optional.empty() : Optional.of(Id.of(join.id())),
        join.order());
  }

  static void publish(ObjectClass component, Id id) {
    component.lifetime().run(() -> Definition.add(id, () -> createOwned(component))).orThrow();
  }

  static void join(ObjectClass component, Joining joining) {
    Result<Void> joined =
        component
            .lifetime()
            .run(
                () -> {
                  Registry<?> registry = Registries.registry().get(joining.registry()).orThrow();
                  Object value =
                      registry.javaType() == ObjectClass.class ? component : createOwned(component);
                  Id id = joining.id().orElse(component.id());
                  insert(registry, Optional.of(id), value, joining.order());
                });
    if (!joined.isOk()) {
      joined.withContext(component + " cannot join a registry").orThrow();
    }
  }

  static void join(Object value, Joining joining) {
    insert(
        Registries.registry().get(joining.registry()).orThrow(),
        joining.id(),
        value,
        joining.order());
  }

  private static <T> void insert(Registry<T> registry, Optional<Id> id, Object value, int order) {
    T typed = Instances.cast(value, registry.javaType()).orThrow();
    Result<Registration> inserted =
        id.isPresent() ? registry.insert(id.get(), typed, order) : registry.append(typed, order);
    inserted.orThrow();
  }

  private static Object createOwned(ObjectClass component) {
    Object object = component.create(Object.class).orThrow();
    Lifetime.current().own(Owned.of(object));
    return object;
  }
}
