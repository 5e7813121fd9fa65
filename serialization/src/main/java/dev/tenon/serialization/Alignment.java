package dev.tenon.serialization;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Pairs the elements of a list with those of a later state of it, in several rounds. Each round
 * looks only at the elements that are still single, and pairs none where it would have to choose.
 */
final class Alignment<E> {
  private static final int SINGLE = -1;
  private static final int OUT = -2;

  private final List<E> before;
  private final List<E> now;

  /** For each element, the index of its partner on the other side, or else why it has none. */
  private final int[] forward;

  private final int[] backward;

  Alignment(List<E> before, List<E> now) {
    this.before = before;
    this.now = now;
    this.forward = new int[before.size()];
    this.backward = new int[now.size()];
    Arrays.fill(forward, SINGLE);
    Arrays.fill(backward, SINGLE);
  }

  /** Takes the single elements that fail their side's test out of all later rounds. */
  void retain(Predicate<E> ofBefore, Predicate<E> ofNow) {
    singles(forward).filter(i -> !ofBefore.test(before.get(i))).forEach(i -> forward[i] = OUT);
    singles(backward).filter(j -> !ofNow.test(now.get(j))).forEach(j -> backward[j] = OUT);
  }

  /**
   * Pairs, in their order, the elements that have a key which is equally frequent on both sides.
   */
  void pairBy(Function<E, List<?>> keys) {
    pair(i -> keys.apply(before.get(i)), j -> keys.apply(now.get(j)));
  }

  /** Pairs by index if nothing has shifted, or else runs of equal length beside the same pair. */
  void pairByPlace() {
    if (forward.length == backward.length
        && Arrays.equals(singles(forward).toArray(), singles(backward).toArray())) {
      pair(List::of, List::of);
      return;
    }
    for (int step : new int[] {1, -1}) {
      int[] besideBefore = neighbours(forward, step, i -> i);
      int[] besideNow = neighbours(backward, step, j -> backward[j]);
      pair(i -> List.of(besideBefore[i]), j -> List.of(besideNow[j]));
    }
  }

  void forEachPair(BiConsumer<E, E> action) {
    for (int i = 0; i < forward.length; i++) {
      if (forward[i] >= 0) {
        action.accept(before.get(i), now.get(forward[i]));
      }
    }
  }

  /** Returns for each element the last pair that a walk has passed, by its earlier index, or -1. */
  private static int[] neighbours(int[] partners, int step, IntUnaryOperator earlierIndex) {
    int[] neighbours = new int[partners.length];
    int last = -1;
    for (int i = step > 0 ? 0 : partners.length - 1; i >= 0 && i < partners.length; i += step) {
      neighbours[i] = last;
      last = partners[i] >= 0 ? earlierIndex.applyAsInt(i) : last;
    }
    return neighbours;
  }

  private void pair(IntFunction<List<?>> keysBefore, IntFunction<List<?>> keysNow) {
    if (singles(forward).findAny().isEmpty() || singles(backward).findAny().isEmpty()) {
      return;
    }
    Map<Object, List<Integer>> later = group(backward, keysNow);
    group(forward, keysBefore)
        .forEach(
            (key, earlier) -> {
              List<Integer> partners = later.getOrDefault(key, List.of());
              for (int k = 0; earlier.size() == partners.size() && k < earlier.size(); k++) {
                join(earlier.get(k), partners.get(k));
              }
            });
  }

  private void join(int i, int j) {
    if (forward[i] == SINGLE && backward[j] == SINGLE) {
      forward[i] = j;
      backward[j] = i;
    }
  }

  private static Map<Object, List<Integer>> group(int[] partners, IntFunction<List<?>> keys) {
    Map<Object, List<Integer>> groups = new LinkedHashMap<>();
    for (int i : singles(partners).toArray()) {
      keys.apply(i).forEach(key -> groups.computeIfAbsent(key, k -> new ArrayList<>(1)).add(i));
    }
    return groups;
  }

  private static IntStream singles(int[] partners) {
    return IntStream.range(0, partners.length).filter(i -> partners[i] == SINGLE);
  }
}
