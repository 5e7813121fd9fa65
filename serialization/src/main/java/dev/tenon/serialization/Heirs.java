package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Component;
import dev.tenon.serialization.internal.Places;
import dev.tenon.serialization.internal.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the object to which unknown members belong. That is the very object they were read with;
 * but a record cannot be edited, only replaced. So if the object is gone, they pass to a new one of
 * the same type that has taken its place. A trial write tells which are gone, and what is where.
 */
final class Heirs {
  private record Candidate(int ordinal, Description description, int position) {}

  private record Place(String path, Description description) {}

  private final Origin origin;
  private final Set<Description> bequeathing = new HashSet<>();
  private final Set<Kept> used = new HashSet<>();
  private final List<Candidate> candidates = new ArrayList<>();

  /**
   * Heirs are known by their order in the write, since converted values are made anew each time.
   */
  private final Map<Integer, Kept> inheritance = new HashMap<>();

  private @Nullable Set<Object> original;
  private int ordinal;

  Heirs(Origin origin) {
    this.origin = origin;
    origin.kept.values().forEach(kept -> bequeathing.add(kept.description));
  }

  @Nullable Kept keptOf(Object object, Description description, int position) {
    if (!bequeathing.contains(description)) {
      return null;
    }
    Kept kept = origin.kept.get(object);
    if (kept != null && kept.description == description) {
      used.add(kept);
      return kept;
    }
    if (description.type.isAnnotationPresent(Component.class) || wasRead(object)) {
      return null;
    }
    candidates.add(new Candidate(++ordinal, description, position));
    return inheritance.get(ordinal);
  }

  private boolean wasRead(Object object) {
    if (original == null) {
      original = Collections.newSetFromMap(new IdentityHashMap<>());
      original.addAll(origin.described);
    }
    return original.contains(object);
  }

  /** Tells, after a write, whether it may have left out members that have an heir. */
  boolean mayHaveHeirs() {
    return used.size() < origin.kept.size() && !candidates.isEmpty();
  }

  /** Returns the heirs for the next write, given the draft of the write that used this object. */
  Heirs settle(Source draft) {
    List<Kept> orphans = origin.kept.values().stream().filter(k -> !used.contains(k)).toList();
    Map<Integer, Places.Place> before =
        Places.of(origin.newCursor(), orphans.stream().map(kept -> kept.position).toList());
    Map<Integer, Places.Place> now =
        Places.of(draft, candidates.stream().map(Candidate::position).toList());
    Map<Place, Kept> byPlace = new HashMap<>();
    for (Kept kept : orphans) {
      byPlace.put(
          new Place(requireNonNull(before.get(kept.position)).path(), kept.description), kept);
    }
    Heirs settled = new Heirs(origin);
    for (Candidate heir : candidates) {
      Kept kept =
          byPlace.get(new Place(requireNonNull(now.get(heir.position)).path(), heir.description));
      if (kept != null) {
        settled.inheritance.put(heir.ordinal, kept);
      }
    }
    return settled;
  }
}
