package dev.tenon.kernel.objects;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.Interface;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A Java interface that has an {@link Interface} Id. Immutable; equal if the Java type is. */
public final class InterfaceType {

  private final Id id;
  private final Class<?> javaType;
  private final List<InterfaceType> bases;
  private final int depth;

  private InterfaceType(Id id, Class<?> javaType) {
    Set<InterfaceType> nearest = new LinkedHashSet<>();
    collectBases(javaType, nearest);
    this.id = id;
    this.javaType = javaType;
    this.bases = List.copyOf(nearest);
    int deepest = -1;
    for (InterfaceType base : bases) {
      deepest = Math.max(deepest, base.depth);
    }
    this.depth = deepest + 1;
  }

  /** Describes {@code javaType}, if it is an interface with the annotation. */
  public static Optional<InterfaceType> find(Class<?> javaType) {
    Interface annotation = javaType.isInterface() ? javaType.getAnnotation(Interface.class) : null;
    return annotation == null
        ? Optional.empty()
        : Optional.of(new InterfaceType(Id.of(annotation.value()), javaType));
  }

  private static void collectBases(Class<?> type, Set<InterfaceType> into) {
    for (Class<?> parent : type.getInterfaces()) {
      find(parent).ifPresentOrElse(into::add, () -> collectBases(parent, into));
    }
  }

  /** Returns the Id from the annotation. */
  public Id id() {
    return id;
  }

  /** Returns the Java interface. */
  public Class<?> javaType() {
    return javaType;
  }

  /** Returns the nearest interfaces with Ids that this one extends. */
  public List<InterfaceType> bases() {
    return bases;
  }

  /** Returns the length of the longest chain of bases: 0 for an interface without any. */
  public int depth() {
    return depth;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof InterfaceType that && javaType == that.javaType;
  }

  @Override
  public int hashCode() {
    return javaType.hashCode();
  }

  @Override
  public String toString() {
    return id.toString();
  }
}
