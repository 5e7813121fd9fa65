package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.internal.Composed;
import dev.tenon.serialization.internal.Bounds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds which new object replaces which one that is gone, by comparing a document as it was read
 * with a draft of it. The comparison starts at the top and at each object that is still there, and
 * goes down through members of equal names and through the elements that {@link Alignment} pairs.
 */
final class Succession {
  private final Map<Integer, Description> descriptions;
  private final Bounds bounds;
  private final IdentityHashMap<Object, Spot> read = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Spot> written = new IdentityHashMap<>();
  private final Map<Integer, Integer> predecessors = new HashMap<>();

  private Succession(Map<Integer, Description> descriptions, Bounds bounds) {
    this.descriptions = descriptions;
    this.bounds = bounds;
  }

  /**
   * Returns, by the position of a new object in the draft, that of the one which it replaces.
   *
   * @param descriptions those of the draft's objects, by position
   */
  static Map<Integer, Integer> between(
      Spot original, Spot draft, Map<Integer, Description> descriptions, Bounds bounds) {
    Succession succession = new Succession(descriptions, bounds);
    original.forEachObject(succession.read::put);
    draft.forEachObject(succession.written::put);
    succession.compare(original, draft);
    draft.forEachObject(
        (object, now) -> {
          Spot before = succession.read.get(object);
          if (before != null) {
            succession.compareWithin(before, now);
          }
        });
    return succession.predecessors;
  }

  /** An object of a class has an identity of its own: it neither replaces nor is replaced. */
  static boolean isComponent(Class<?> type) {
    return type.isAnnotationPresent(Component.class) || Composed.class.isAssignableFrom(type);
  }

  /** Tells whether a spot is a container, or has an object that the other side lacks. */
  private static boolean isOpen(Spot spot, IdentityHashMap<Object, Spot> otherSide) {
    return spot.object == null
        || !(otherSide.containsKey(spot.object) || isComponent(spot.object.getClass()));
  }

  private void compare(Spot before, Spot now) {
    if (before.object == null && now.object == null) {
      compareWithin(before, now);
    } else if (before.object != null
        && now.object != null
        && before.object.getClass() == now.object.getClass()
        && isOpen(before, written)
        && isOpen(now, read)) {
      predecessors.put(now.position, before.position);
      compareWithin(before, now);
    }
  }

  private void compareWithin(Spot before, Spot now) {
    before.members.forEach(
        (name, member) -> {
          Spot counterpart = now.members.get(name);
          if (counterpart != null) {
            compare(member, counterpart);
          }
        });
    if (!before.elements.isEmpty() && !now.elements.isEmpty()) {
      compareElements(before.elements, now.elements);
    }
  }

  private void compareElements(List<Spot> before, List<Spot> now) {
    Map<Class<?>, Description> types = new HashMap<>();
    for (Spot element : now) {
      Description description = requireNonNull(descriptions.get(element.first().position));
      types.put(description.type, description);
    }
    Alignment<Spot> alignment = new Alignment<>(before, now);
    alignment.pairBy(element -> List.of(new Same(objectOf(element))));
    alignment.retain(element -> isOpen(element, written), element -> isOpen(element, read));
    alignment.pairBy(element -> clues(element, types, this::storedValues));
    alignment.pairBy(element -> clues(element, types, Succession::strings));
    alignment.pairByPlace();
    alignment.forEachPair(this::compare);
  }

  private static Object objectOf(Spot element) {
    return requireNonNull(element.first().object);
  }

  private static List<?> clues(
      Spot element,
      Map<Class<?>, Description> types,
      BiFunction<Object, Description, List<?>> ask) {
    Object object = objectOf(element);
    Description description = types.get(object.getClass());
    try {
      return description == null ? List.of() : ask.apply(object, description);
    } catch (RuntimeException unusable) {
      return List.of(); // The program may have taken apart an object that it has removed.
    }
  }

  private List<?> storedValues(Object object, Description description) {
    return List.of(Map.entry(description, Sketch.ofMembers(description, object, bounds)));
  }

  /** A read makes each string anew, so an object that has the very same one took it from there. */
  private static List<?> strings(Object object, Description description) {
    List<Same> strings = new ArrayList<>();
    for (Member<?, ?> member : description.members) {
      if (member.holder == 0
          && member.get(object) instanceof String text
          && !text.isEmpty()
          && !text.equals(member.defaultValue)) {
        strings.add(new Same(text));
      }
    }
    return strings;
  }

  /** A key that equals only one for the very same object. */
  private record Same(Object object) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Same same && same.object == object;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(object);
    }
  }
}
