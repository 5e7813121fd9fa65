package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Places;
import dev.tenon.serialization.internal.Source;
import dev.tenon.serialization.internal.Text;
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
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the object to which unknown members belong. That is the very object they were read with;
 * but a record cannot be edited, only replaced. So if the object is gone, they pass to a new one of
 * the same type that has taken its place. A trial write tells which objects are gone and what is
 * where, and {@link Succession} which one replaces which.
 */
final class Heirs implements Keeping {
  /** An anchor is the nearest old object around a new one. This stands in where there is none. */
  private static final Integer TOP = Fault.NOWHERE;

  private record Open(Object object, Description description, int position) {}

  private record Line(int anchor, Description description) {}

  /** Heirs are known by their order in a line, since converted values are made anew each time. */
  private record Heir(Line line, int ordinal) {}

  private record Candidate(Heir heir, int position) {}

  private final Origin origin;
  private final Set<Description> bequeathing = new HashSet<>();
  private final List<Origin> others = new ArrayList<>(0);
  private final Set<Kept> used = new HashSet<>();
  private final Deque<Open> open = new ArrayDeque<>();
  private final List<Candidate> candidates = new ArrayList<>();
  private final Map<Line, Integer> counts = new HashMap<>();
  private final Map<Heir, Kept> inheritance = new HashMap<>();
  private final Map<Description, Set<Member<?, ?>>> concealing = new HashMap<>();

  /** Only a trial notes all that it writes. */
  private @Nullable List<Open> written;

  /** Where the objects stood whose unknown members may belong to a new one, but found none. */
  private final List<Integer> unplaced = new ArrayList<>(0);

  private @Nullable Set<Object> original;
  private boolean sawNewObject;

  Heirs(Origin origin) {
    this.origin = origin;
    origin.kept.values().forEach(kept -> bequeathing.add(kept.description));
  }

  /** Returns the heirs for a write whose draft goes to {@link #settle}. */
  static Heirs trial(Origin origin) {
    Heirs trial = new Heirs(origin);
    trial.written = new ArrayList<>();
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
    if (written != null) {
      written.add(open.element());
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
    if (around != null && around.object == object) {
      return null;
    }
    sawNewObject = true;
    Integer anchor = siteOf(around);
    if (anchor == null) {
      return null;
    }
    Line line = new Line(anchor, description);
    Heir heir = new Heir(line, counts.merge(line, 1, Integer::sum));
    candidates.add(new Candidate(heir, position));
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
      if (isAnchor(next)) {
        return next;
      }
    }
    return null;
  }

  private boolean isAnchor(Open open) {
    return Succession.isComponent(open.object.getClass()) || wasRead(open.object);
  }

  /** Returns where the anchor stood, or null if nothing within it had unknown members. */
  private @Nullable Integer siteOf(@Nullable Open anchor) {
    return anchor == null ? TOP : origin.sites.get(anchor.object);
  }

  private boolean wasRead(Object object) {
    if (original == null) {
      Set<Object> all = Collections.newSetFromMap(new IdentityHashMap<>());
      origin.described.forEach((read, position) -> all.add(read));
      original = all;
    }
    return original.contains(object);
  }

  /** Tells, after a write, whether it may have left out members that have an heir. */
  boolean mayHaveHeirs() {
    return used.size() < origin.kept.size() && sawNewObject;
  }

  /** Returns the heirs for the next write, given the draft of this trial. */
  Heirs settle(Source draft) {
    Map<Integer, Kept> orphans = new TreeMap<>();
    origin.kept.values().forEach(kept -> orphans.put(kept.position, kept));
    used.forEach(kept -> orphans.remove(kept.position));
    Map<Integer, Integer> predecessors = predecessors(draft);

    Heirs settled = new Heirs(origin);
    for (Candidate candidate : candidates) {

      Integer position = predecessors.get(candidate.position);
      Kept kept = position == null ? null : orphans.get(position);
      if (kept != null && kept.description == candidate.heir.line.description) {
        settled.inheritance.put(candidate.heir, kept);
      }
    }
    Set<Description> newcomers = new HashSet<>();
    for (Open each : requireNonNull(written)) {
      if (!isAnchor(each) && !predecessors.containsKey(each.position)) {
        newcomers.add(each.description);
      }
    }
    settled.inheritance.values().forEach(kept -> orphans.remove(kept.position));
    orphans.values().stream()
        .filter(kept -> newcomers.contains(kept.description))
        .forEach(kept -> settled.unplaced.add(kept.position));
    return settled;
  }

  private Map<Integer, Integer> predecessors(Source draft) {
    Map<Integer, Object> before = new HashMap<>();
    origin.described.forEach((object, position) -> before.put(position, object));
    origin.sites.forEach((object, position) -> before.put(position, object));
    Map<Integer, Object> now = new HashMap<>();
    Map<Integer, Description> descriptions = new HashMap<>();
    for (Open each : requireNonNull(written)) {
      now.put(each.position, each.object);
      descriptions.put(each.position, each.description);
    }
    Spot read = Spot.outline(origin.newCursor(), before, origin.renamed);
    Spot drafted = Spot.outline(draft, now, Map.of());
    return read == null || drafted == null
        ? Map.of()
        : Succession.between(read, drafted, descriptions, draft.bounds());
  }

  /** Logs the unknown members that are left out although the program may have meant to edit. */
  void reportUnplaced(Document<?> document) {
    if (unplaced.isEmpty()) {
      return;
    }
    int first = unplaced.get(0);
    String path = requireNonNull(Places.of(origin.newCursor(), List.of(first)).get(first)).path();
    String more = unplaced.size() > 1 ? " (and " + (unplaced.size() - 1) + " more like it)" : "";
    System.getLogger("dev.tenon.serialization")
        .log(
            System.Logger.Level.WARNING,
            "%s: the unknown members of %s are left out, since that object is gone and no new one clearly replaces it%s"
                .formatted(Text.printable(document.toString()), path, more));
  }
}
