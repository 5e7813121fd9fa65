package dev.tenon.kernel.arrays;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** Removes many elements in one pass, where {@code AbstractList} would move the rest for each. */
final class Removal {
  private Removal() {}

  /** All are tested before any is moved, so a filter that throws leaves the array whole. */
  static <T> boolean removeIf(List<T> array, Predicate<? super T> filter) {
    requireNonNull(filter, "filter");
    BitSet doomed = new BitSet();
    int size = array.size();
    Iterator<T> iterator = array.iterator(); // It fails fast if the filter changes the array.
    for (int i = 0; iterator.hasNext(); i++) {
      doomed.set(i, filter.test(iterator.next()));
    }
    if (array.size() != size) {
      throw new ConcurrentModificationException();
    }
    if (doomed.isEmpty()) {
      return false;
    }
    int kept = doomed.nextSetBit(0);
    for (int i = doomed.nextClearBit(kept); i < size; i = doomed.nextClearBit(i + 1)) {
      array.set(kept++, array.get(i));
    }
    array.subList(kept, size).clear();
    return true;
  }
}
