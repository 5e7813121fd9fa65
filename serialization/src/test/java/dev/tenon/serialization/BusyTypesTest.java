package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static dev.tenon.serialization.Trips.fault;
import static dev.tenon.serialization.Trips.json;
import static dev.tenon.serialization.Trips.read;
import static dev.tenon.serialization.Trips.trip;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Types with thousands of objects get generated code, which must behave as the loops do. */
class BusyTypesTest {
  private static final int MANY = 3000;

  static final class Busy {
    int plain;
    double defaulted = 9;
    String needed = "";
    String maybe;
    Link link;

    static void describeIO(Describer<Busy> io) {
      io.uint8("plain", b -> b.plain, (b, v) -> b.plain = v);
      io.float64("defaulted", b -> b.defaulted, (b, v) -> b.defaulted = v).withDefault(1.0);
      io.string("needed", b -> b.needed, (b, v) -> b.needed = v).required();
      io.member(
          "maybe", ValueType.of(String.class).nullable(), b -> b.maybe, (b, v) -> b.maybe = v);
      io.member("link", Link.class, b -> b.link, (b, v) -> b.link = v);
    }
  }

  record Pair(int first, Optional<String> second) {}

  private static final ValueType<List<Busy>> LIST = ValueType.of(Busy.class).list();

  private static List<Busy> many() {
    Link shared = Link.chain(1);
    List<Busy> all = Stream.generate(Busy::new).limit(MANY).toList();
    for (int i = 0; i < MANY; i++) {
      all.get(i).plain = i % 256;
      all.get(i).defaulted = i % 3;
      all.get(i).maybe = i % 2 == 0 ? null : "m" + i;
      all.get(i).link = i % 5 == 0 ? Link.chain(2) : shared;
    }
    return all;
  }

  @BeforeAll
  static void makeThemBusy() {
    assertThat(trip(Format.BINARY, LIST, many())).hasSize(MANY);
  }

  @ParameterizedTest
  @EnumSource
  void everyMemberComesBack(Format format) {
    List<Busy> all = many();
    List<Busy> back = trip(format, LIST, all);
    assertThat(back.stream().map(BusyTypesTest::outline))
        .isEqualTo(all.stream().map(BusyTypesTest::outline).toList());
    assertThat(back.get(MANY - 1).link).isSameAs(back.get(1).link);
    List<Pair> pairs =
        all.stream().map(b -> new Pair(b.plain, Optional.ofNullable(b.maybe))).toList();
    assertThat(trip(format, ValueType.of(Pair.class).list(), pairs)).isEqualTo(pairs);
  }

  private static List<Object> outline(Busy b) {
    return Arrays.asList(b.plain, b.defaulted, b.needed, b.maybe, b.link.values());
  }

  @Test
  void keysInAnotherOrderAndMissingOnesAreHandled() {
    assertThat(json(read("{'plain':1,'link':{},'x':1,'needed':'n'}", Busy.class)))
        .isEqualTo("{'plain':1,'needed':'n','maybe':null,'link':{'value':0,'back':null},'x':1}");
    assertThat(fault("{'plain':1}", Busy.class)).endsWith("the member \"needed\" is missing");
  }

  @Test
  void aFailedWriteNamesItsMember() {
    List<Busy> all = many();
    all.get(2500).needed = null;
    assertThat(Document.of(KIND, LIST, all).toBytes(Format.BINARY).error().message())
        .startsWith("content[2500].needed: the value is null");
    all.get(7).plain = -1;
    assertThat(Document.of(KIND, LIST, all).toBytes(Format.BINARY).error().message())
        .startsWith("content[7].plain: -1 does not fit");
  }
}
