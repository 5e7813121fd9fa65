package dev.tenon.kernel.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.testing.Helpers;
import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.SampleElements;
import com.google.common.collect.testing.TestListGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.ListFeature;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import junit.framework.TestResult;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs Guava's suite for {@code java.util.List} on every array and view. */
class ListContractTest {
  private static final List<Feature<?>> MUTABLE =
      List.of(ListFeature.GENERAL_PURPOSE, CollectionFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION);

  @TestFactory
  Stream<DynamicTest> arraysKeepTheContract() {
    return Stream.of(
        array("BaseArray", i -> "s" + i, BaseArray::create),
        array("IntArray", i -> i, IntArray::of),
        array("LongArray", i -> (long) i, LongArray::of),
        array("DoubleArray", i -> i / 2.0, DoubleArray::of),
        array("paged", i -> "s" + i, ArrayFactory::paged),
        array("paged with a filler", i -> "s" + i, () -> ArrayFactory.paged(0, "blank")));
  }

  @TestFactory
  Stream<DynamicTest> viewsKeepTheContract() {
    return Stream.of(
        view("slice", list -> ArrayFactory.slice(padded(list), 1, list.size() + 1)),
        view("slice with default", list -> ArrayFactory.slice(list, 0, list.size(), "out")),
        view("clamped", list -> ArrayFactory.clampedSlice(padded(list), 1, list.size() + 1)),
        view("cyclic", list -> ArrayFactory.cyclicSlice(list, -list.size(), 0)),
        view("member", list -> ArrayFactory.member(list, String::strip)),
        suite(
            "reinterpret",
            i -> "s" + i,
            list -> ArrayFactory.reinterpret(BaseArray.copyOf(list), s -> s, s -> s),
            List.of(ListFeature.SUPPORTS_SET)));
  }

  private static List<String> padded(List<String> list) {
    List<String> padded = new ArrayList<>(list);
    padded.add(0, "before");
    padded.add("after");
    return padded;
  }

  private static <T> DynamicTest array(
      String name, IntFunction<T> sample, Supplier<List<T>> empty) {
    return suite(
        name,
        sample,
        elements -> {
          List<T> array = empty.get();
          array.addAll(elements);
          return array;
        },
        MUTABLE);
  }

  private static DynamicTest view(String name, UnaryOperator<List<String>> view) {
    return suite(name, i -> "s" + i, list -> view.apply(BaseArray.copyOf(list)), List.of());
  }

  private static <T> DynamicTest suite(
      String name, IntFunction<T> sample, UnaryOperator<List<T>> make, List<Feature<?>> features) {
    return dynamicTest(
        name,
        () -> {
          TestResult result = new TestResult();
          ListTestSuiteBuilder.using(new Generator<>(sample, make))
              .named(name)
              .withFeatures(features)
              .withFeatures(CollectionSize.ANY, CollectionFeature.ALLOWS_NULL_QUERIES)
              .createTestSuite()
              .run(result);
          assertThat(Collections.list(result.errors())).isEmpty();
          assertThat(Collections.list(result.failures())).isEmpty();
          assertThat(result.runCount()).isPositive();
        });
  }

  @SuppressWarnings("unchecked") // The suite passes only its samples, or null.
  private record Generator<T>(IntFunction<T> sample, UnaryOperator<List<T>> make)
      implements TestListGenerator<T> {
    @Override
    public SampleElements<T> samples() {
      return new SampleElements<>(
          sample.apply(1), sample.apply(0), sample.apply(2), sample.apply(3), sample.apply(4));
    }

    @Override
    public List<T> create(Object... elements) {
      return make.apply(Helpers.copyToList((T[]) elements));
    }

    @Override
    public T[] createArray(int length) {
      return (T[]) Array.newInstance(sample.apply(0).getClass(), length);
    }

    @Override
    public Iterable<T> order(List<T> insertionOrder) {
      return insertionOrder;
    }
  }
}
