package dev.tenon.serialization.internal.write;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.SaveNotice;
import dev.tenon.serialization.SaveNotice.Kind;
import dev.tenon.serialization.internal.encoding.Fault;
import dev.tenon.serialization.internal.encoding.MessageText;
import dev.tenon.serialization.internal.encoding.Source;
import dev.tenon.serialization.internal.matching.RemainderResolver;
import dev.tenon.serialization.internal.stored.Locations;
import dev.tenon.serialization.internal.unknown.Baseline;
import dev.tenon.serialization.internal.unknown.Remainder;
import dev.tenon.serialization.internal.unknown.Remainder.OfContainer;
import dev.tenon.serialization.internal.unknown.Remainder.OfObject;
import dev.tenon.serialization.internal.unknown.Remainder.OfValue;
import dev.tenon.serialization.internal.unknown.Snapshot;
import dev.tenon.serialization.internal.unknown.SourceDocument;
import dev.tenon.serialization.internal.unknown.UnknownMembers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out, after a write, which unknown data it has left out or placed by a guess.
 *
 * <p>Each remainder that the resolver has not marked as used is a loss. It is {@code REMOVED} if
 * the program has plainly removed or overwritten its owner, and {@code DROPPED} if the owner may
 * only have been edited. The review goes from outer remainders to inner ones, so that the inner
 * ones share the fate of their holder. Finding a path takes a scan of the document, so that is done
 * only for the notices that somebody asks for.
 */
public final class SaveReview {
  private static final int NOWHERE = Fault.NOWHERE;

  /**
   * A notice without its paths. It is about a remainder or, without one, about a type or the file.
   */
  private record Finding(
      Kind kind, @Nullable Remainder remainder, int written, List<String> members, String about) {}

  /**
   * One thing that the write has left out or guessed, as the exported {@link SaveNotice} shows it.
   */
  public record Notice(
      Kind kind,
      @Nullable String oldPath,
      @Nullable String newPath,
      List<String> members,
      String message) {}

  private final List<Finding> findings = new ArrayList<>();
  private final Set<Kind> wanted;
  private final @Nullable RemainderResolver resolver;
  private final Set<Remainder> removedWithHolder =
      Collections.newSetFromMap(new IdentityHashMap<>(0));
  private final Deque<Remainder> foreign = new ArrayDeque<>();
  private final Set<Remainder> seenForeign = Collections.newSetFromMap(new IdentityHashMap<>(0));

  /**
   * Reviews a finished write for notices of these kinds. The resolver is null if it kept nothing.
   */
  public SaveReview(
      SaveChecks checks,
      @Nullable RemainderResolver resolver,
      boolean hadComments,
      Set<Kind> wanted) {
    this.wanted = wanted;
    this.resolver = resolver;
    checks.undescribed.forEach(
        (fields, position) ->
            add(new Finding(Kind.UNDESCRIBED, null, position, fields.names, fields.message())));
    if (hadComments) {
      add(new Finding(Kind.COMMENTS, null, NOWHERE, List.of(), ""));
    }
    if (resolver != null) {
      findLosses(resolver);
      findUncertain(resolver);
    }
  }

  private void add(Finding finding) {
    if (wanted.contains(finding.kind)) {
      findings.add(finding);
    }
  }

  private void findLosses(RemainderResolver resolver) {
    Baseline baseline = resolver.baseline;
    if (baseline.root instanceof OfContainer root) {
      review(root, null);
    } else if (baseline.root instanceof OfValue root) {
      reviewWithin(root, null);
    }
    // Outer objects come first this way, and pass their doubt on to those within.
    for (int i = resolver.hasUsedAllOwn() ? -1 : baseline.remainders.size() - 1; i >= 0; i--) {
      if (baseline.remainders.get(i) instanceof OfObject object && object != OfObject.NOTHING) {
        review(object, null);
      } else if (baseline.remainders.get(i) instanceof OfValue value
          && value.reason == OfValue.Reason.PLACEHOLDER) {
        reviewWithin(value, null);
      }
    }
    removeRepeatedReads(resolver);
    resolver.usedFromElsewhere().stream()
        .filter(used -> !(used instanceof OfValue))
        .forEach(this::addForeign);
    while (!foreign.isEmpty()) {
      review(foreign.removeFirst(), null);
    }
  }

  private void addForeign(Remainder remainder) {
    if (seenForeign.add(remainder)) {
      foreign.add(remainder);
    }
  }

  /** A read may make a value twice and use only the second. The first is then no loss. */
  private void removeRepeatedReads(RemainderResolver resolver) {
    if (!findings.isEmpty()) {
      BitSet positions = new BitSet();
      resolver.baseline.remainders.stream()
          .filter(
              each -> each.position != NOWHERE && isMadeByEachRead(each) && resolver.isUsed(each))
          .forEach(used -> positions.set(used.position));
      findings.removeIf(
          finding ->
              finding.remainder != null
                  && isMadeByEachRead(finding.remainder)
                  && positions.get(finding.remainder.position));
    }
  }

  /**
   * Reviews an object or container. Its holder has this fate, which is null if that was written.
   */
  private void review(Remainder remainder, @Nullable Kind fateOfHolder) {
    RemainderResolver resolver = requireNonNull(this.resolver);
    boolean doubted = resolver.isInDoubt(remainder) && !removedWithHolder.remove(remainder);
    Kind fate =
        resolver.isUsed(remainder)
            ? null
            : doubted ? Kind.DROPPED : Objects.requireNonNullElse(fateOfHolder, Kind.REMOVED);
    if (remainder instanceof OfObject object) {
      if (fate != null && object.discarded) {
        markRemoved(object);
        return;
      }
      if (fate != null && wanted.contains(fate) && !object.unknown.isEmpty()) {
        add(new Finding(fate, object, NOWHERE, membersOf(object), ""));
      }
      if (object.members == null) {
        return;
      }
      if (fate == Kind.REMOVED) {
        markRemoved(object);
      }
    }
    for (Remainder child : remainder.children()) {
      reviewWithin(child, fate);
    }
    if (remainder instanceof OfContainer container) {
      container.setAside.forEach(element -> reviewWithin(element, fate));
    }
  }

  /** What lay within a removed object went with it, whatever new objects of its type there are. */
  private void markRemoved(Remainder holder) {
    for (Remainder child : holder.children()) {
      if (child instanceof OfContainer) {
        markRemoved(child);
      } else if (child != null) {
        removedWithHolder.add(child);
      }
    }
  }

  private void reviewWithin(@Nullable Remainder remainder, @Nullable Kind fateOfHolder) {
    RemainderResolver resolver = requireNonNull(this.resolver);
    if (remainder instanceof OfObject object) {
      if (fateOfHolder == Kind.DROPPED) {
        resolver.markDoubtful(object);
      }
      if (!resolver.baseline.has(object) && object.origin != resolver.baseline.origin) {
        addForeign(object);
      }
    } else if (remainder instanceof OfContainer container) {
      if (container.origin == resolver.baseline.origin || seenForeign.add(container)) {
        review(container, fateOfHolder);
      }
    } else if (remainder instanceof OfValue value
        && value.reason != OfValue.Reason.MISSING
        && !resolver.isUsed(value)) {
      add(
          new Finding(
              fateOfHolder != null
                  ? fateOfHolder
                  : isUnseen(value) || resolver.isInDoubt(value) ? Kind.DROPPED : Kind.REMOVED,
              value,
              NOWHERE,
              List.of(),
              ""));
    }
  }

  /** Tells whether the program overwrites more of the value than it was shown. */
  private static boolean isUnseen(OfValue value) {
    return switch (value.reason) {
      case UNFIT, MAPPED -> true;
      case ALTERED ->
          value.asRead instanceof Snapshot asRead && "[{".indexOf(asRead.text.charAt(0)) >= 0;
      case MISSING, INACTIVE, STAND_IN, PLACEHOLDER -> false;
    };
  }

  private void findUncertain(RemainderResolver resolver) {
    if (resolver.uncertain().isEmpty()) {
      return;
    }
    Set<Object> typesWithData = Collections.newSetFromMap(new IdentityHashMap<>());
    Stream.concat(resolver.baseline.remainders.stream(), seenForeign.stream())
        .forEach(
            each -> {
              if (each instanceof OfObject object) {
                typesWithData.add(object.unknown.type);
              }
            });
    for (RemainderResolver.Uncertain each : resolver.uncertain()) {
      UnknownMembers type = each.typeOfNewcomer();
      if (type != null && typesWithData.contains(type.type)) {
        add(new Finding(Kind.UNMATCHED, null, each.position(), List.of(), type.typeName));
      } else if (each.guessed() instanceof OfObject object
          ? !object.unknown.isEmpty()
          : each.guessed() != null) {
        add(
            new Finding(
                Kind.GUESSED,
                each.guessed(),
                each.position(),
                each.guessed() instanceof OfObject object ? membersOf(object) : List.of(),
                ""));
      }
    }
  }

  private static List<String> membersOf(OfObject object) {
    Stream<String> version = object.unknown.newerVersion == 0 ? Stream.of() : Stream.of("@version");
    return Stream.concat(version, object.unknown.keys.stream().map(UnknownMembers.Key::name))
        .toList();
  }

  public boolean has(Set<Kind> kinds) {
    return findings.stream().anyMatch(finding -> kinds.contains(finding.kind));
  }

  /** Logs the first of what is dropped, and counts the rest. */
  public void logDropped(String document) {
    List<Finding> dropped =
        findings.stream()
            .filter(finding -> finding.kind == Kind.DROPPED)
            .sorted(inOrder())
            .toList();
    if (!dropped.isEmpty()) {
      String more = dropped.size() > 1 ? " (and " + (dropped.size() - 1) + " more like it)" : "";
      UndescribedFields.log(
          MessageText.printable(document)
              + ": "
              + locate(dropped.subList(0, 1), null).get(0).message()
              + more);
    }
  }

  /** Returns the notices, given the JSON that the write has made. */
  public List<Notice> notices(Source written) {
    return locate(findings.stream().sorted(inOrder()).toList(), written);
  }

  private static Comparator<Finding> inOrder() {
    return Comparator.comparing(Finding::kind)
        .thenComparingInt(Finding::written)
        .thenComparingInt(finding -> finding.remainder == null ? 0 : finding.remainder.position);
  }

  private static List<Notice> locate(List<Finding> findings, @Nullable Source written) {
    IdentityHashMap<SourceDocument, List<Integer>> positions = new IdentityHashMap<>();
    findings.stream()
        .map(Finding::remainder)
        .filter(Objects::nonNull)
        .forEach(
            r -> positions.computeIfAbsent(r.origin, origin -> new ArrayList<>()).add(r.position));
    IdentityHashMap<SourceDocument, Map<Integer, Locations.Location>> oldPlaces =
        new IdentityHashMap<>();
    positions.forEach(
        (origin, all) -> oldPlaces.put(origin, Locations.of(origin.newCursor(), all)));
    Map<Integer, Locations.Location> newPlaces =
        written == null
            ? Map.of()
            : Locations.of(written, findings.stream().map(Finding::written).toList());
    List<Notice> notices = new ArrayList<>();
    for (Finding finding : findings) {
      Remainder remainder = finding.remainder;
      String oldPath =
          remainder == null
              ? null
              : pathAt(requireNonNull(oldPlaces.get(remainder.origin)), remainder.position);
      String newPath = pathAt(newPlaces, finding.written);
      notices.add(
          new Notice(
              finding.kind,
              oldPath,
              newPath,
              finding.members,
              messageOf(finding, oldPath, newPath)));
    }
    return List.copyOf(notices);
  }

  private static @Nullable String pathAt(Map<Integer, Locations.Location> places, int position) {
    Locations.Location place = places.get(position);
    return place == null ? null : place.path();
  }

  private static String messageOf(
      Finding finding, @Nullable String oldPath, @Nullable String newPath) {
    boolean ofObject = finding.remainder instanceof OfObject;
    return switch (finding.kind) {
      case DROPPED ->
          ofObject
              ? "the unknown members of "
                  + oldPath
                  + " are left out, since that object is gone and no new one clearly replaces it"
              : "what was stored at "
                  + oldPath
                  + " is left out, although the program has not understood all of it";
      case REMOVED ->
          ofObject
              ? "the unknown members of " + oldPath + " are removed with that object"
              : "what was stored at " + oldPath + " is removed or overwritten";
      case GUESSED ->
          ofObject
              ? "the unknown members of the old "
                  + oldPath
                  + " pass to the new "
                  + newPath
                  + ", which seems to replace that object"
              : "what was stored at "
                  + oldPath
                  + " passes to "
                  + newPath
                  + ", which seems to be its new place";
      case UNMATCHED -> newPath + " is a new " + finding.about + ", and gets no unknown data";
      case UNDESCRIBED -> newPath + ": " + finding.about;
      case COMMENTS -> "the comments of the file that was read are left out";
    };
  }

  private static boolean isMadeByEachRead(Remainder remainder) {
    return remainder instanceof OfObject
        || (remainder instanceof OfValue value && value.reason == OfValue.Reason.PLACEHOLDER);
  }
}
