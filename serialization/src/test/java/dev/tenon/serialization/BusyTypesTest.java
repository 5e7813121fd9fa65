package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static dev.tenon.serialization.Trips.fault;
import static dev.tenon.serialization.Trips.json;
import static dev.tenon.serialization.Trips.read;
import static dev.tenon.serialization.Trips.trip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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

  @ParameterizedTest
  @EnumSource
  void objectsOfClassesComeBackWithTheirBasesSharingAndCycles(Format format) {
    Registration classes = Shapes.registerAll();
    try (classes) {
      ValueType<List<Shapes.Shape>> type = ValueType.of(Shapes.Shape.class).list();
      Shapes.Shape shared = Shapes.circle(7);
      List<Shapes.Shape> all = new ArrayList<>();
      for (int i = 0; i < MANY / 2; i++) {
        all.add(Shapes.group(Shapes.circle(i), Shapes.scaled(i, 3), shared));
      }
      Shapes.Shape ring = Shapes.group();
      Shapes.part(ring, Shapes.Group.class).members.add(Shapes.group(ring));
      Shapes.Scene scene =
          new Shapes.Scene("s", List.of(Shapes.group(all.toArray(Shapes.Shape[]::new)), ring));
      Shapes.Scene back = trip(format, Shapes.Scene.class, scene);
      assertThat(back.shapes().get(0).area()).isEqualTo(scene.shapes().get(0).area());
      assertThat(Trips.jsonOf(back)).isEqualTo(Trips.jsonOf(scene));
      assertThat(trip(format, type, all)).hasSameSizeAs(all);
    }
  }

  @Test
  void objectsOfClassesKeepUnknownMembersAndReportFaultsAmongManyOthers() {
    Registration classes = Shapes.registerAll();
    try (classes) {
      String group =
          "{'@class':'test.class.group','members':[{'@class':'test.class.circle','radius':%s}]}";
      String stored =
          "{'name':'s','shapes':["
              + (group.formatted("1.0") + ",").repeat(MANY)
              + String.join(",", Collections.nCopies(2, group.formatted("2.0,'tint':3")))
              + ",{'@class':'test.class.group','@version':2,'members':[]}".repeat(2)
              + ",%s]}";
      Document<Shapes.Scene> document =
          readAsBinary(stored.formatted(group.formatted("1.0"))).orThrow();
      assertThat(json(document)).isEqualTo(stored.formatted(group.formatted("1.0")));
      assertThat(readAsBinary(stored.formatted(group.formatted("true"))).error().message())
          .isEqualTo("content.shapes[3004].members[0].radius: expected a number, found true");
    }
  }

  private static Result<Document<Shapes.Scene>> readAsBinary(String content) {
    byte[] binary =
        RawDocument.read(Trips.document(content)).orThrow().toBytes(Format.BINARY).orThrow();
    return Documents.read(Input.of(binary), KIND, Shapes.Scene.class);
  }

  /** Has as many members as code is generated for, each of the kind that takes the most. */
  static final class Wide {
    final Link[] links = new Link[100];

    static void describeIO(Describer<Wide> io) {
      ValueType<Link> type = ValueType.of(Link.class).nullable();
      IntStream.range(0, 100)
          .forEach(
              i ->
                  io.member("m" + i, type, w -> w.links[i], (w, v) -> w.links[i] = v)
                      .withDefault(null));
    }
  }

  @Test
  void aTypeWithAHundredMembersFitsIntoGeneratedCode() {
    List<Wide> all = Stream.generate(Wide::new).limit(1100).toList();
    all.get(1099).links[99] = Link.chain(2);
    assertThat(
            trip(Format.BINARY, ValueType.of(Wide.class).list(), all).get(1099).links[99].values())
        .containsExactly(0, 1);
  }
}
