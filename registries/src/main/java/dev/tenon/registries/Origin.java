package dev.tenon.registries;

import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.kernel.objects.ObjectClass;
import java.util.Optional;

/** Finds where a value comes from. Whatever keeps the value must let go of it when that ends. */
final class Origin {
  private Origin() {}

  /** Returns the lifetime without which {@code value} is of no use. */
  static Lifetime of(Object value) {
    if (value instanceof ObjectClass objectClass) {
      return objectClass.lifetime();
    }
    if (value instanceof DataType<?> dataType) {
      return Lifetime.of(dataType.javaType());
    }
    Optional<ObjectClass> maker = Instances.classOf(value);
    return maker.isPresent()
        ? maker.get().lifetime()
        : Lifetime.of(value instanceof Class<?> javaClass ? javaClass : value.getClass());
  }
}
