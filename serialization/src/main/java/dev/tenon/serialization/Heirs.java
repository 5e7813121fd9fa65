package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Component;
import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Places;
import dev.tenon.serialization.internal.Source;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the object to which unknown members belong. That is the very object they were read with;
 * but a record cannot be edited, only replaced. So if the object is gone, they pass to a new one of
 * the same type that has taken its place. A place is a path from an anchor, the nearest object
 * around it that is still there, and so moves with that object. A trial write tells which objects
 * are gone, and what is where.
 */
final class Heirs implements Keeping {
  /** The anchor of a place that has no old object around it. */
  private static final Site TOP = new Site(Fault.NOWHERE);

  private record Open(Object object, Description description, int position) {}

  private record Line(Site anchor, Description description) {}

  /** Heirs are known by their order in a line, since converted values are made anew each time. */
  private record Heir(Line line, int ordinal) {}

  private record Candidate(Heir heir, int anchorPosition, int position) {}

  private record Place(Line line, String path) {}

  private final Origin origin;
  private final Set<Description> bequeathing = new HashSet<>();
  private final List<Origin> others = new ArrayList<>(0);
  private final Set<Kept> used = new HashSet<>();
  private final Deque<Open> open = new ArrayDeque<>();
  private final List<Candidate> candidates = new ArrayList<>();
  private final Map<Line, Integer> counts = new HashMap<>();
  private final Map<Heir, Kept> inheritance = new HashMap<>();
  private final Map<Description, Set<Member<?, ?>>> concealing = new HashMap<>();

  /** Only a trial notes which sites are still in use. */
  private @Nullable Set<Site> surviving;

  private @Nullable Set<Object> original;

  Heirs(Origin origin) {
    this.origin = origin;
    origin.kept.values().forEach(kept -> bequeathing.add(kept.description));
  }

  /** Returns the heirs for a write whose draft goes to {@link #settle}. */
  static Heirs trial(Origin origin) {
    Heirs trial = new Heirs(origin);
    trial.surviving = new HashSet<>();
    return trial;
  }

  /** From now on, objects that were read with another document have their unknown members too. */
  void include(Origin other) {
    if (other != origin && !others.contains(other)) {
      others.add(other);
    }
  }

  /** Returns the other documents from which unknown data has come. */
  List<Origin> others() {
    return others;
  }

  @Override
  public @Nullable Kept enter(Object object, Description description, int position) {
    open.push(new Open(object, description, position));
    if (surviving != null && origin.sites.containsKey(object)) {
      surviving.add(origin.sites.get(object));
    }
    for (Origin other : others) {
      Kept kept = other.kept.get(object);
      if (kept != null && kept.description == description) {
        return kept;
      }
    }
    if (!bequeathing.contains(description)) {
      return null;
    }
    Kept kept = origin.kept.get(object);
    if (kept != null && kept.description == description) {
      used.add(kept);
      return kept;
    }
    Open around = innermostAnchor();
    Site anchor = siteOf(around);
    if (anchor == null || (around != null && around.object == object)) {
      return null;
    }
    Line line = new Line(anchor, description);
    Heir heir = new Heir(line, counts.merge(line, 1, Integer::sum));
    candidates.add(new Candidate(heir, around == null ? Fault.NOWHERE : around.position, position));
    return inheritance.get(heir);
  }

  @Override
  public void leave() {
    open.pop();
  }

  /** A value that equals its default may have unknown members: {@code equals} cannot see them. */
  @Override
  public @Nullable Set<Member<?, ?>> insisted(Description description) {
    for (Origin other : others) {
      if (other.sites.containsKey(open.element().object)) {
        return findDefaults(description, types -> !types.isEmpty());
      }
    }
    Set<Member<?, ?>> members =
        concealing.computeIfAbsent(
            description, d -> findDefaults(d, types -> !Collections.disjoint(types, bequeathing)));
    return members.isEmpty() || siteOf(innermostAnchor()) == null ? null : members;
  }

  private static Set<Member<?, ?>> findDefaults(
      Description description, Predicate<Set<Description>> holding) {
    Set<Member<?, ?>> members = new HashSet<>();
    for (Member<?, ?> member : description.members) {
      if (holding.test(Census.ofDefault(member))) {
        members.add(member);
      }
    }
    return members;
  }

  /** Returns the innermost open object that replaces no other. A component never does. */
  private @Nullable Open innermostAnchor() {
    for (Open next : open) {
      if (next.description.type.isAnnotationPresent(Component.class) || wasRead(next.object)) {
        return next;
      }
    }
    return null;
  }

  /** Returns null if nothing within the anchor had unknown members. */
  private @Nullable Site siteOf(@Nullable Open anchor) {
    return anchor == null ? TOP : origin.sites.get(anchor.object);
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

  /** Returns the heirs for the next write, given the draft of this trial. */
  Heirs settle(Source draft) {
    List<Integer> positions = new ArrayList<>();
    for (Candidate candidate : candidates) {
      Collections.addAll(positions, candidate.anchorPosition, candidate.position);
    }
    Map<Integer, Places.Place> now = Places.of(draft, positions);
    Map<Place, Kept> orphans = orphans();
    Heirs settled = new Heirs(origin);
    for (Candidate candidate : candidates) {
      String path = pathBetween(now, candidate.anchorPosition, candidate.position);
      Kept kept = path == null ? null : orphans.get(new Place(candidate.heir.line, path));
      if (kept != null) {
        settled.inheritance.put(candidate.heir, kept);
      }
    }
    return settled;
  }

  private Map<Place, Kept> orphans() {
    Map<Kept, Site> anchors = new HashMap<>();
    List<Integer> positions = new ArrayList<>();
    for (Kept kept : origin.kept.values()) {
      if (!used.contains(kept)) {
        Site anchor = survivorAround(kept.site);
        anchors.put(kept, anchor);
        Collections.addAll(positions, anchor.position, kept.site.position);
      }
    }
    Map<Integer, Places.Place> before = Places.of(origin.newCursor(), positions);
    Map<Place, Kept> orphans = new HashMap<>();
    anchors.forEach(
        (kept, anchor) -> {
          String path = pathBetween(before, anchor.position, kept.site.position);
          if (path != null) {
            orphans.put(new Place(new Line(anchor, kept.description), path), kept);
          }
        });
    return orphans;
  }

  private Site survivorAround(Site site) {
    Site around = site.owner;
    while (around != null && !requireNonNull(surviving).contains(around)) {
      around = around.owner;
    }
    return around != null ? around : TOP;
  }

  /** Returns null if {@code inner} lies elsewhere, as the target of a reference may. */
  private static @Nullable String pathBetween(
      Map<Integer, Places.Place> places, int outer, int inner) {
    String start = places.getOrDefault(outer, Places.Place.NONE).path();
    String path = requireNonNull(places.get(inner)).path();
    return path.startsWith(start) ? path.substring(start.length()) : null;
  }
}
