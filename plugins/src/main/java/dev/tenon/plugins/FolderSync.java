package dev.tenon.plugins;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keeps the roster in line with the files of one watch. For one thread at a time. */
final class FolderSync {
  private final Roster roster;
  private final Intake intake;
  private final Changes changes;
  private final OpenDocuments documents;

  /**
   * The files whose reload was rolled back. A build writes one JAR after the other, so each gets
   * another chance together with a plugin that it needs or that needs it.
   */
  private final Map<Path, Links> refused = new LinkedHashMap<>();

  /** The files whose change met a document in use. Nothing is wrong with them. */
  private final Set<Path> postponed = new HashSet<>();

  private record Links(Id id, Set<Id> needs) {
    static Links of(Candidate candidate) {
      Set<Id> needs = new HashSet<>();
      if (candidate.descriptor().isOk()) {
        candidate.descriptor().orThrow().dependencies().forEach(need -> needs.add(need.id()));
      }
      return new Links(candidate.id(), needs);
    }

    boolean touches(Links other) {
      return needs.contains(other.id) || other.needs.contains(id);
    }
  }

  FolderSync(Roster roster, Intake intake, Changes changes, OpenDocuments documents) {
    this.roster = roster;
    this.intake = intake;
    this.changes = changes;
    this.documents = documents;
  }

  /** Takes in the plugins that are at {@code origin} when its watch begins. */
  void begin(Path origin, List<Path> sources) throws IOException {
    apply(intake.read(origin, sources, true), List.of());
  }

  /** Follows the files that were written, and those that are gone. */
  void follow(List<Path> written, List<Path> deleted) throws IOException {
    written.forEach(refused::remove);
    deleted.forEach(refused::remove);
    List<Candidate> candidates = new ArrayList<>();
    for (Path source : written) {
      candidates.add(intake.read(source));
    }
    apply(candidates, deleted);
  }

  /**
   * Returns the files that are to be followed again, whether they exist or not, and forgets them.
   */
  List<Path> takePostponed() {
    List<Path> paths = List.copyOf(postponed);
    postponed.clear();
    return paths;
  }

  /** As {@link #follow}, for files that have been read. */
  private void apply(List<Candidate> written, List<Path> deleted) throws IOException {
    Map<Path, Slot> known = changes.bySource();
    Map<Id, Slot> owners = roster.byId();
    Map<Slot, Candidate> next = new LinkedHashMap<>();
    List<Candidate> fresh = new ArrayList<>();
    List<Slot> superseded = new ArrayList<>();
    for (Candidate candidate : withRefused(written, owners)) {
      Slot same = known.get(candidate.source());
      Slot namesake = owners.get(candidate.id());
      if (same != null && same.candidate.hasSameContent(candidate)) {
        candidate.deleteFiles();
      } else if (same != null && same.running != null) {
        next.put(same, candidate);
      } else if (namesake != null && isOrphan(namesake) && !next.containsKey(namesake)) {
        next.put(namesake, candidate); // The version is part of the file's name.
        if (same != null) {
          superseded.add(same);
        }
      } else {
        fresh.add(candidate);
      }
    }
    roster.remove(superseded);
    List<Slot> gone = new ArrayList<>();
    for (Path path : deleted) {
      Slot slot = known.get(path);
      if (slot != null && !next.containsKey(slot) && !succeedWithDuplicate(slot, next)) {
        gone.add(slot);
      }
    }
    var unused = changes.add(fresh);
    replaceAllOrEach(next);
    if (!gone.isEmpty()) {
      Result<UnloadReport> unloaded = Result.attempt(() -> changes.unload(gone));
      if (documents.wasInUse(unloaded)) {
        gone.forEach(slot -> postponed.add(slot.candidate.source()));
      }
      unloaded.orThrow().errors().forEach(Roster::warn);
    }
  }

  /** Adds the refused files that may work now, unless their plugin has stopped since. */
  private List<Candidate> withRefused(List<Candidate> written, Map<Id, Slot> owners)
      throws IOException {
    List<Candidate> all = new ArrayList<>(written);
    for (int i = 0; i < all.size() && !refused.isEmpty(); i++) {
      Links changed = Links.of(all.get(i));
      for (Map.Entry<Path, Links> each : new LinkedHashMap<>(refused).entrySet()) {
        if (each.getValue().touches(changed)) {
          refused.remove(each.getKey());
          Slot slot = owners.get(each.getValue().id());
          if (slot != null && slot.running != null && Files.exists(each.getKey())) {
            all.add(intake.read(each.getKey()));
          }
        }
      }
    }
    return all;
  }

  private static boolean isOrphan(Slot slot) {
    return slot.running != null && !Files.exists(slot.candidate.source());
  }

  /** A new version was put beside the old one, and then the old one was deleted. */
  private boolean succeedWithDuplicate(Slot slot, Map<Slot, Candidate> next) {
    for (Slot other : roster.slots) {
      if (slot.running != null
          && other != slot
          && other.id().equals(slot.id())
          && !other.candidate.isOnClassPath()
          && Files.exists(other.candidate.source())) {
        roster.slots.remove(other);
        next.put(slot, other.candidate);
        return true;
      }
    }
    return false;
  }

  /** Plugins that were built together may need each other's new version. */
  private void replaceAllOrEach(Map<Slot, Candidate> next) {
    if (next.size() > 1 && changes.attemptReplace(next).isOk()) {
      return;
    }
    next.forEach(
        (slot, candidate) -> {
          // Observers are told of a failure.
          Result<?> replaced = Result.attempt(() -> changes.replace(Map.of(slot, candidate)));
          if (documents.wasInUse(replaced)) {
            postponed.addAll(List.of(candidate.source(), slot.candidate.source()));
          } else if (!replaced.isOk()) {
            refused.put(candidate.source(), Links.of(candidate));
          }
        });
  }
}
