package dev.tenon.kernel.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.data.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ArraysTest {
  private final BaseArray<String> letters = BaseArray.copyOf(List.of("A", "B", "C", "D"));

  @Test
  void capacityIsUnderTheCallersControl() {
    assertThat(letters.capacity()).isEqualTo(4);
    letters.ensureCapacity(100);
    letters.clear();
    assertThat(letters.capacity()).isEqualTo(100);
    letters.trimToSize();
    assertThat(letters.capacity()).isZero();
  }

  @Test
  void theGrowthPolicyDecides() {
    letters.setGrowthPolicy((capacity, needed) -> needed + 2);
    letters.add("E");
    assertThat(letters.capacity()).isEqualTo(7);
    letters.setGrowthPolicy((capacity, needed) -> capacity);
    assertThatThrownBy(() -> letters.resize(8, "x"))
        .hasMessage("the growth policy grants 7 elements, but 8 are needed");
    assertThat(letters).containsExactly("A", "B", "C", "D", "E");
  }

  @Test
  void resizeSwapEraseAndPop() {
    letters.resize(6, "x");
    letters.swapErase(0, 2);
    assertThat(letters).containsExactly("x", "x", "C", "D");
    letters.swapErase(1, 2);
    assertThat(letters).containsExactly("x", "D");
    assertThat(letters.pop()).isEqualTo("D");
    letters.resize(0, "x");
    assertThatThrownBy(letters::pop).isInstanceOf(NoSuchElementException.class);
  }

  @Test
  void anArrayCanBeCopiedFromItsOwnView() {
    letters.copyFrom(ArrayFactory.cyclicSlice(letters, 2, 7));
    assertThat(letters).containsExactly("C", "D", "A", "B", "C");
  }

  @Test
  void unboxedFormsGrowAndCheckBounds() {
    IntArray ints = IntArray.of(1);
    LongArray longs = LongArray.of(1);
    DoubleArray doubles = DoubleArray.of(1);
    ints.addInt(2);
    longs.addLong(2);
    doubles.addDouble(2);
    ints.setInt(0, ints.getInt(1) + 1);
    longs.setLong(0, longs.getLong(1) + 1);
    doubles.setDouble(0, doubles.getDouble(1) + 1);
    assertThat(ints.toIntArray()).containsExactly(3, 2);
    assertThat(longs.toLongArray()).containsExactly(3, 2);
    assertThat(doubles.toDoubleArray()).containsExactly(3, 2);
    assertThat(ints.intStream().count() + longs.longStream().count()).isEqualTo(4);
    assertThat(doubles.doubleStream().sum()).isEqualTo(5);
    assertThatThrownBy(() -> ints.getInt(2)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void slicesMayOverhangAndShowLaterChanges() {
    List<String> clamped = ArrayFactory.clampedSlice(letters, -2, 6);
    List<String> cyclic = ArrayFactory.cyclicSlice(letters, -2, 6);
    List<String> padded = ArrayFactory.slice(letters, -2, 6, "-");
    letters.set(0, "a");
    assertThat(String.join("", clamped)).isEqualTo("aaaBCDDD");
    assertThat(String.join("", cyclic)).isEqualTo("CDaBCDaB");
    assertThat(String.join("", padded)).isEqualTo("--aBCD--");
    assertThatThrownBy(() -> ArrayFactory.slice(letters, 0, 5))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> ArrayFactory.cyclicSlice(List.of(), 0, 1))
        .hasMessage("an empty base has no element to repeat: give a default");
  }

  @Test
  void viewsOfHugeArraysTakeNoMemory() {
    List<Vector> vectors = ArrayFactory.singleValue(Integer.MAX_VALUE, new Vector(1, 2, 3));
    assertThat(ArrayFactory.member(vectors, Vector::y).get(2_000_000_000)).isEqualTo(2);
    PagedArray<String> sparse = ArrayFactory.paged(2_000_000_000, "");
    sparse.set(1_999_999_999, "last");
    assertThat(sparse.copy().get(1_999_999_999) + sparse.get(5)).isEqualTo("last");
  }

  @Test
  void aReinterpretingViewWritesThrough() {
    DoubleArray doubles = DoubleArray.of(1.0);
    List<Long> bits =
        ArrayFactory.reinterpret(doubles, Double::doubleToRawLongBits, Double::longBitsToDouble);
    assertThat(bits.set(0, 0x4000000000000000L)).isEqualTo(0x3FF0000000000000L);
    assertThat(doubles.getDouble(0)).isEqualTo(2.0);
  }

  @Test
  void toContiguousCopiesOnlyWhatIsNotOneBlock() {
    assertThat(ArrayFactory.toContiguous(letters)).isSameAs(letters);
    assertThat(ArrayFactory.toContiguous(ArrayFactory.paged(2, "p")))
        .isEqualTo(ArrayFactory.contiguous(2, "p"));
  }

  @Test
  void pagedCopiesStayIndependentAcrossPageBoundaries() {
    Random random = new Random(7);
    List<PagedArray<Integer>> arrays = new ArrayList<>(List.of(ArrayFactory.paged(2048, -1)));
    List<List<Integer>> models = new ArrayList<>();
    models.add(new ArrayList<>(Collections.nCopies(2048, -1)));
    for (int step = 0; step < 1500; step++) {
      int which = random.nextInt(arrays.size());
      int from = random.nextInt(models.get(which).size());
      int to = from + random.nextInt(models.get(which).size() - from);
      int operation = random.nextInt(20);
      for (List<Integer> list : List.of(arrays.get(which), models.get(which))) {
        switch (operation) {
          case 0 -> list.subList(from, to).clear();
          case 1, 2 -> list.addAll(Collections.nCopies(to % 1100, step));
          case 3, 4 -> list.add(from, step);
          case 6 -> list.addAll(from, Collections.nCopies(to % 1100, step));
          case 7 -> list.removeIf(n -> n % 7 == from % 7);
          default -> list.set(from, step);
        }
      }
      if (operation == 5) {
        arrays.add(arrays.get(which).copy());
        models.add(new ArrayList<>(models.get(which)));
      }
    }
    assertThat(arrays).isEqualTo(models);
  }

  @Test
  void bulkChangesTakeTheArrayItselfAndAreWholeOrNothing() {
    for (List<Integer> array : List.<List<Integer>>of(ArrayFactory.paged(), IntArray.of())) {
      array.addAll(List.of(1, 2));
      array.addAll(1, ArrayFactory.member(array, n -> 10 * n));
      assertThatThrownBy(() -> array.addAll(Arrays.asList(3, null)))
          .isInstanceOf(NullPointerException.class);
      assertThatThrownBy(() -> array.removeIf(n -> 1 / (n - 2) < 0))
          .isInstanceOf(ArithmeticException.class);
      assertThatThrownBy(() -> array.removeIf(n -> n == 2 && array.remove(n)))
          .isInstanceOf(ConcurrentModificationException.class);
      assertThat(array).containsExactly(1, 10, 20);
      array.removeAll(ArrayFactory.slice(array, 0, 1));
      assertThat(array).containsExactly(10, 20);
    }
  }
}
