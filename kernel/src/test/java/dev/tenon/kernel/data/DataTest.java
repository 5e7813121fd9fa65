package dev.tenon.kernel.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.Id;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DataTest {
  private static final Key<Long> SIZE = Key.of(Id.of("size"), DataType.INT64);
  private static final Key<String> NAME = Key.of(Id.of("name"), DataType.STRING);

  record Point(int x, int y) {}

  static final class Counter {
    int count;

    Counter copy() {
      Counter copy = new Counter();
      copy.count = count;
      return copy;
    }
  }

  @Test
  void aValueComesOutOnlyAsItsOwnType() {
    for (DataType<?> type : DataType.builtIns()) {
      assertThat(Data.of(5).get(type).isOk()).isEqualTo(type.equals(DataType.INT64));
    }
    assertThat(Data.of("5").get(DataType.INT64).error().message())
        .isEqualTo("expected int64, found string \"5\"");
    assertThat(Data.of(DataType.INT32, 5)).isNotEqualTo(Data.of(5));
    assertThat(Data.of(1f).type()).isEqualTo(DataType.FLOAT32);
  }

  @Test
  void mutableValuesAreCopiedInAndOut() {
    byte[] bytes = {1, 2};
    Data data = Data.of(DataType.BYTES, bytes);
    bytes[0] = 9;
    data.get(DataType.BYTES).orThrow()[1] = 9;
    Data same = Data.of(DataType.BYTES, new byte[] {1, 2});
    assertThat(data).isEqualTo(same).hasSameHashCodeAs(same);

    List<Data> list = new ArrayList<>(List.of(data));
    Data nested = Data.of(DataType.LIST, list);
    list.clear();
    assertThat(nested.get(DataType.LIST).orThrow()).containsExactly(data);
  }

  @Test
  void customTypesAreImmutableOrComeWithACopier() {
    DataType<Point> point = DataType.of(Id.of("test.point"), Point.class);
    assertThat(Data.of(point, new Point(1, 2)).get(point).orThrow()).isEqualTo(new Point(1, 2));
    assertThatThrownBy(() -> DataType.of(Id.of("test.counter"), Counter.class))
        .hasMessageEndingWith("can change: declare test.counter with a function that copies them");

    assertThatThrownBy(() -> DataType.of(Id.of("test.list"), ArrayList.class))
        .isInstanceOf(IllegalArgumentException.class);

    DataType<Counter> counter = DataType.of(Id.of("test.counter"), Counter.class, Counter::copy);
    Data data = Data.of(counter, new Counter());
    data.get(counter).orThrow().count++;
    assertThat(data.get(counter).orThrow().count).isZero();
  }

  @Test
  void changingADictionaryLeavesTheOriginal() {
    DataDictionary first = DataDictionary.of(SIZE, 1L).with(NAME, "a");
    DataDictionary second = first.with(SIZE, 2L);
    assertThat(first.get(SIZE).orThrow()).isEqualTo(1);
    assertThat(second.asMap().values()).containsExactly(Data.of(2), Data.of("a"));
    assertThat(second.without(SIZE)).isEqualTo(DataDictionary.of(NAME, "a"));
    assertThat(first).isEqualTo(DataDictionary.of(NAME, "a").with(SIZE, 1L));
  }

  @Test
  void aFallbackCoversAMissingValueButNotAWrongType() {
    DataDictionary wrong = DataDictionary.builder().put(SIZE.name(), Data.of(1.5)).build();
    assertThat(wrong.get(NAME, "none").orThrow()).isEqualTo("none");
    assertThat(wrong.get(NAME).error().message()).isEqualTo("no value for key name");
    assertThat(wrong.get(SIZE, 0L).error().message())
        .isEqualTo("key size: expected int64, found float64 1.5");
  }

  @Test
  void containersHoldValuesUnderInts() {
    Container container = Container.empty().with(7, DataType.BOOL, true);
    assertThat(container).isEqualTo(Container.of(Map.of(7, Data.of(true))));
    assertThat(container.get(7, DataType.BOOL).orThrow()).isTrue();
    assertThat(container.without(7).get(7, DataType.BOOL, false).orThrow()).isFalse();
    assertThat(container.get(7, DataType.STRING, "").error().message())
        .isEqualTo("key 7: expected string, found bool true");
  }

  @Test
  void tuplesCheckIndexAndType() {
    Tuple tuple = Tuple.of(Data.of(1), Data.of("b"));
    assertThat(tuple).hasToString("(1, \"b\")");
    assertThat(tuple.get(1, DataType.STRING).orThrow()).isEqualTo("b");
    assertThat(tuple.get(0, DataType.STRING).isOk()).isFalse();
    assertThat(tuple.get(2, DataType.STRING).error().message())
        .isEqualTo("no element 2 in a tuple of 2");
  }

  @Test
  void aCharacterIsTextAndNotANumber() {
    assertThat(Data.of('c')).isEqualTo(Data.of("c"));
    assertThat(Data.of((short) 99)).isEqualTo(Data.of(99L));
  }

  @Test
  void keysAreEqualIfNameAndTypeAre() {
    Key<Long> same = Key.of(Data.of(Id.of("size")), DataType.INT64);
    assertThat(same).isEqualTo(SIZE).hasSameHashCodeAs(SIZE).hasToString("size (int64)");
    assertThat(Key.of(Data.of("size"), DataType.INT64)).isNotEqualTo(SIZE);
    assertThat(Key.of(SIZE.name(), DataType.STRING)).isNotEqualTo(SIZE);
  }

  @Test
  void anAtomicNeedsACopierAndALocaleDoesNot() {
    assertThatThrownBy(() -> DataType.of(Id.of("test.count"), AtomicInteger.class))
        .hasMessageContaining("can change");
    assertThat(Data.of(DataType.of(Id.of("test.locale"), Locale.class), Locale.ROOT).value())
        .isSameAs(Locale.ROOT);
  }
}
