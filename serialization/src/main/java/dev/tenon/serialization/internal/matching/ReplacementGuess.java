package dev.tenon.serialization.internal.matching;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.internal.unknown.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Guesses which new element of a list replaces which old one, among those that {@link
 * ListAlignment} could not pair for certain.
 *
 * <p>Giving unknown data to the wrong element is worse than dropping it with a notice. So evidence
 * counts only if it leads from one old element to one new one and back, and an element whose
 * evidence contradicts itself is left out of the later steps. The steps are: a shared instance in
 * some member, equal stored content, and the same position between paired neighbours.
 * docs/reference/documents.md states the rules for users.
 */
final class ReplacementGuess {
  /** The value of one member, or one element of an inner list. */
  private record PartValue(int part, Object value) {}

  private final ListAlignment list;

  /** The elements, on either side, whose evidence has contradicted itself. */
  private final BitSet contradictedOld = new BitSet(0);

  private final BitSet contradictedNew = new BitSet(0);

  /** By the index of a member, the old elements by their value in it. */
  private final Map<Integer, UniqueIndex<Object>> oldValues = new HashMap<>();

  ReplacementGuess(ListAlignment list) {
    this.list = list;
  }

  void run() {
    if (isUnchanged()) {
      for (int i : list.gone().toArray()) {
        list.propose(i, i, false);
      }
      return;
    }
    pairBySharedInstances();
    if (list.hasUnclaimed()) {
      pairEqualCopies();
    }
    if (list.hasUnclaimed()) {
      pairByPlace();
    }
  }

  /** Tells whether each unpaired element has become an equal one at the same index. */
  private boolean isUnchanged() {
    return list.old.length == list.now.length
        && Arrays.equals(list.gone().toArray(), list.newcomers().toArray())
        && list.gone()
            .allMatch(
                i ->
                    snapshot(list.old[i])
                        .filter(old -> snapshot(list.now[i]).equals(Optional.of(old)))
                        .isPresent());
  }

  /**
   * Pairs elements that share an instance. A read creates each string, record and collection anew,
   * so a new element with the same instance took it from the old one. A string that is merely equal
   * proves nothing, but it can contradict.
   */
  private void pairBySharedInstances() {
    UniqueIndex<Object> oldByInstance = new UniqueIndex<>(new IdentityHashMap<>());
    UniqueIndex<PartValue> oldByEqualString = new UniqueIndex<>(new HashMap<>());
    for (int i : list.gone().toArray()) {
      for (PartValue clue : clues(list.old[i])) {
        oldByInstance.add(clue.value, i);
        if (clue.value instanceof String) {
          oldByEqualString.add(clue, i);
        }
      }
    }
    UniqueIndex<Integer> newBySource = new UniqueIndex<>(new HashMap<>());
    for (int j : oldByInstance.isEmpty() ? new int[0] : list.newcomers().toArray()) {
      Set<Integer> sources = new HashSet<>(2);
      List<PartValue> clues = clues(list.now[j]);
      clues.forEach(clue -> sources.add(oldByInstance.find(clue.value)));
      sources.remove(UniqueIndex.NONE);
      sources.forEach(i -> newBySource.add(i, j));
      if (!sources.isEmpty()) {
        clues.stream()
            .filter(clue -> clue.value instanceof String)
            .forEach(clue -> sources.add(oldByEqualString.find(clue)));
        sources.remove(UniqueIndex.NONE);
        contradictedNew.set(j);
        sources.forEach(contradictedOld::set);
      }
      if (sources.size() > 1) {
        sources.forEach(i -> newBySource.add(i, UniqueIndex.NONE));
      }
    }
    for (int i : list.gone().toArray()) {
      if (newBySource.find(i) != UniqueIndex.NONE) {
        list.propose(i, newBySource.find(i), true);
      }
    }
  }

  private List<PartValue> clues(@Nullable Object element) {
    List<? extends ElementView.Unwrapped> parts = partsOf(element);
    List<PartValue> clues = new ArrayList<>(2);
    for (int k = 0; k < parts.size(); k++) {
      Object value = parts.get(k).value();
      boolean madeAnew =
          value instanceof Record
              || (value instanceof String text && !text.isEmpty())
              || (value instanceof Collection<?> all && !all.isEmpty())
              || (value instanceof Map<?, ?> map && !map.isEmpty());
      if (madeAnew && !parts.get(k).isDefault()) {
        clues.add(new PartValue(k, requireNonNull(value)));
      }
    }
    return clues;
  }

  /**
   * Pairs elements that are stored alike. Equality may be chance, as when each number of a series
   * is raised by one step, so it counts only if it explains every newcomer. Case and spaces are
   * ignored, because constructors often normalize them.
   */
  private void pairEqualCopies() {
    int[] newcomers = list.newcomers().toArray();
    if (newcomers.length > list.gone().count()
        || Arrays.stream(newcomers).anyMatch(contradictedNew::get)) {
      return;
    }
    UniqueIndex<String> old = new UniqueIndex<>(new HashMap<>());
    list.gone()
        .filter(i -> !contradictedOld.get(i))
        .forEach(i -> folded(list.old[i]).ifPresent(text -> old.add(text, i)));
    int[] partners = new int[newcomers.length];
    BitSet taken = new BitSet();
    for (int k = 0; k < newcomers.length; k++) {
      partners[k] = folded(list.now[newcomers[k]]).map(old::find).orElse(UniqueIndex.NONE);
      if (partners[k] == UniqueIndex.NONE || taken.get(partners[k])) {
        return;
      }
      taken.set(partners[k]);
    }
    for (int k = 0; k < newcomers.length; k++) {
      list.propose(partners[k], newcomers[k], true);
    }
  }

  private Optional<String> folded(@Nullable Object element) {
    return snapshot(element).map(stored -> stored.text.toLowerCase(Locale.ROOT).replace(" ", ""));
  }

  /**
   * Looks at runs of gone and of new elements that are equally long and follow the same element.
   */
  private void pairByPlace() {
    int[] gone = list.gone().toArray();
    int[] newcomers = list.newcomers().toArray();
    if (gone.length == 1 && newcomers.length == 1 && isSoleReplacement(gone[0], newcomers[0])) {
      list.propose(gone[0], newcomers[0], true);
      return;
    }
    Map<Integer, List<Integer>> oldRuns = runs(gone, i -> list.isPaired(i) ? i : -1);
    runs(newcomers, list::oldIndexOf)
        .forEach(
            (after, run) -> {
              List<Integer> oldRun = oldRuns.getOrDefault(after, List.of());
              for (int k = 0; oldRun.size() == run.size() && k < run.size(); k++) {
                if (sharesAValue(oldRun.get(k), run.get(k), run.size() == 1)) {
                  list.propose(oldRun.get(k), run.get(k), true);
                }
              }
            });
  }

  /**
   * Tells whether the only new element stands where the only removed one stood. The end of the list
   * does not count, since there a replacement looks just like a removal and an unrelated addition.
   */
  private boolean isSoleReplacement(int i, int j) {
    return ListAlignment.isEditedByReplacing(list.before.elements[i])
        && !contradictedOld.get(i)
        && !contradictedNew.get(j)
        && i < list.old.length - 1
        && j < list.now.length - 1
        && ((i == j && list.old.length == list.now.length)
            || (list.oldIndexOf(j + 1) == i + 1
                && (j == 0 ? i == 0 : i > 0 && list.oldIndexOf(j - 1) == i - 1)));
  }

  /** Groups unpaired elements by the old index of the last paired element before them, or by -1. */
  private static Map<Integer, List<Integer>> runs(
      int[] unpaired, IntUnaryOperator oldIndexIfPaired) {
    Map<Integer, List<Integer>> runs = new HashMap<>();
    int after = -1;
    int passed = 0;
    for (int single : unpaired) {
      for (; passed < single; passed++) {
        after =
            oldIndexIfPaired.applyAsInt(passed) >= 0 ? oldIndexIfPaired.applyAsInt(passed) : after;
      }
      runs.computeIfAbsent(after, key -> new ArrayList<>(1)).add(single);
    }
    return runs;
  }

  /** Tells whether two elements agree in a member in which no other old element has that value. */
  private boolean sharesAValue(int i, int j, boolean alone) {
    if (contradictedOld.get(i) || contradictedNew.get(j)) {
      return false;
    }
    List<? extends ElementView.Unwrapped> old = partsOf(list.old[i]);
    List<? extends ElementView.Unwrapped> now = partsOf(list.now[j]);
    int[] same =
        IntStream.range(0, Math.min(old.size(), now.size()))
            .filter(k -> Objects.deepEquals(old.get(k).value(), now.get(k).value()))
            .toArray();
    // The last element may simply have been appended, so it needs more: half its members must be
    // equal. An equal string does not count for it, since an edit would have kept the same
    // instance.
    boolean addedLast = alone && j == list.now.length - 1;
    if (addedLast && 2 * same.length < old.size()) {
      return false;
    }
    for (int k : same) {
      Object value = old.get(k).value();
      boolean telling =
          value != null
              && !old.get(k).isDefault()
              && !(value instanceof Boolean
                  || value instanceof Enum<?>
                  || (addedLast && value instanceof String));
      if (telling
          && oldValues.computeIfAbsent(k, this::indexOfMember).find(requireNonNull(value)) == i) {
        return true;
      }
    }
    return false;
  }

  private UniqueIndex<Object> indexOfMember(int member) {
    UniqueIndex<Object> index = new UniqueIndex<>(new HashMap<>());
    for (int i = 0; i < list.old.length; i++) {
      List<? extends ElementView.Unwrapped> parts = partsOf(list.old[i]);
      Object value = member < parts.size() ? parts.get(member).value() : null;
      if (value != null) {
        index.add(value, i);
      }
    }
    return index;
  }

  // The program may have taken apart an element that it has removed, so these two expect failure.

  private List<? extends ElementView.Unwrapped> partsOf(@Nullable Object element) {
    try {
      return list.elements.unwrap(element).parts().toList();
    } catch (RuntimeException unusable) {
      return List.of();
    }
  }

  private Optional<Snapshot> snapshot(@Nullable Object element) {
    try {
      return Optional.of(list.elements.snapshot(element));
    } catch (RuntimeException unusable) {
      return Optional.empty();
    }
  }
}
