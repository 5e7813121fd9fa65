package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.SourceLocation;
import dev.tenon.kernel.arrays.DoubleArray;
import dev.tenon.kernel.arrays.IntArray;
import dev.tenon.kernel.arrays.LongArray;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Container;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataDictionary;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Matrix;
import dev.tenon.kernel.data.TimeValue;
import dev.tenon.kernel.data.Tuple;
import dev.tenon.kernel.data.Vector;
import dev.tenon.serialization.Shapes.Shape;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** A value of every kind. The golden files hold {@link #sample()}, so it must never change. */
@NullMarked
record Everything(
    boolean flag,
    byte tiny,
    short small,
    int whole,
    long large,
    long unsigned,
    float single,
    double exact,
    char letter,
    List<String> texts,
    Id id,
    Season season,
    UUID uuid,
    Path path,
    URI uri,
    Instant instant,
    LocalDate date,
    Duration duration,
    TimeValue time,
    Vector vector,
    Color color,
    Matrix matrix,
    Packed packed,
    Set<Integer> set,
    Map<String, Integer> byName,
    Map<Integer, String> byNumber,
    Optional<String> present,
    Optional<String> absent,
    @Nullable String nothing,
    List<Data> data,
    BaseError error,
    JsonNode json,
    Versioned versioned,
    List<Shape> shapes,
    Link chain) {

  enum Season {
    SPRING,
    AUTUMN
  }

  record Packed(IntArray ints, LongArray longs, DoubleArray doubles, List<Float> floats) {
    static void describeIO(Describer<Packed> io) {
      io.member(
          "floats",
          ValueType.of(float[].class).<List<Float>>as(Packed::box, Packed::unbox),
          Packed::floats);
    }

    private static List<Float> box(float[] values) {
      return IntStream.range(0, values.length).mapToObj(i -> values[i]).toList();
    }

    private static float[] unbox(List<Float> values) {
      float[] plain = new float[values.size()];
      for (int i = 0; i < plain.length; i++) {
        plain[i] = values.get(i);
      }
      return plain;
    }
  }

  record Versioned(int kept, int leftOut) {
    static void describeIO(Describer<Versioned> io) {
      io.version(3);
      io.member("leftOut", ValueType.of(int.class), Versioned::leftOut).withDefault(7);
    }
  }

  static void describeIO(Describer<Everything> io) {
    io.member("unsigned", ValueType.uint64(), Everything::unsigned);
  }

  /** Needs the classes of {@link Shapes}. */
  static Everything sample() {
    Shape twice = Shapes.scaled(0.5, 3);
    Link chain = Link.chain(50);
    requireNonNull(chain.next).back = new WeakReference<>(chain);
    return new Everything(
        true,
        Byte.MIN_VALUE,
        Short.MAX_VALUE,
        -70_000,
        Long.MIN_VALUE,
        -1L,
        0.1f,
        -0.0,
        '\u00e9',
        List.of(
            "", "plain", "\u00fc \u20ac \ud83d\ude00 \"\\\n\0", "half \ud800", "long ".repeat(20)),
        Id.of("a.B#<1,2>"),
        Season.AUTUMN,
        new UUID(1, -2),
        Path.of("textures", "wood.png"),
        URI.create("urn:example:a"),
        Instant.ofEpochSecond(1_900_000_000, 5),
        LocalDate.of(2030, 1, 31),
        Duration.ofMillis(90_500),
        new TimeValue(1, 30),
        new Vector(1, 2.5, -3e-9),
        new Color(1, 0.5, 0.25),
        Matrix.translation(new Vector(1, 2, 3)),
        new Packed(
            IntArray.of(1, -200, 70_000),
            LongArray.of(1L << 40, -1),
            DoubleArray.of(Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE),
            List.of(Float.MAX_VALUE, Float.POSITIVE_INFINITY)),
        Set.of(3, 1, 2),
        Map.of("b", 2, "@id", 1),
        Map.of(2, "two", 1, "one"),
        Optional.of("here"),
        Optional.empty(),
        null,
        allData(),
        BaseError.restore(
            Id.of("test.error.quota"),
            "over quota",
            new SourceLocation("a.B.c", "B.java", 4),
            BaseError.restore(
                Id.of("dev.tenon.error.timeout"),
                "slow",
                SourceLocation.UNKNOWN,
                null,
                Map.of(),
                List.of()),
            Map.of("used", 5L),
            List.of()),
        JsonNodeFactory.instance
            .objectNode()
            .put("@type", "linked data")
            .put("big", new BigInteger("123456789012345678901234567890"))
            .put("fine", new BigDecimal("0.1000000000000000000001"))
            .putNull("none"),
        new Versioned(1, 7),
        List.of(twice, Shapes.group(twice, Shapes.circle(2))),
        chain);
  }

  static List<Data> allData() {
    return List.of(
        Data.of(false),
        Data.of(5),
        Data.of(5.0),
        Data.of("NaN"),
        Data.of(Double.NaN),
        Data.of(DataType.INT32, 5),
        Data.of(DataType.FLOAT32, 5f),
        Data.of(Id.of("an.id")),
        Data.of(DataType.BYTES, new byte[] {0, -1, 2}),
        Data.of(DataType.UUID, new UUID(3, 4)),
        Data.of(DataType.PATH, Path.of("a")),
        Data.of(DataType.TIME, new TimeValue(3, 2)),
        Data.of(DataType.VECTOR, Vector.ZERO),
        Data.of(DataType.MATRIX, Matrix.IDENTITY),
        Data.of(DataType.COLOR, new Color(0, 0, 1, 0.5)),
        Data.of(DataType.TUPLE, Tuple.of(Data.of(1), Data.of("a"))),
        Data.of(DataType.LIST, List.of(Data.of(true))),
        Data.of(
            DataType.DICTIONARY,
            DataDictionary.builder().put(Data.of(Id.of("k")), Data.of(1)).build()),
        Data.of(
            DataType.DICTIONARY, DataDictionary.builder().put(Data.of("k"), Data.of(1)).build()),
        Data.of(DataType.CONTAINER, Container.empty().with(9, DataType.STRING, "nine")));
  }

  /** Asserts that this is equal to the sample, and shares what the sample shares. */
  void assertIsTheSample() {
    assertThat(this)
        .usingRecursiveComparison()
        .usingOverriddenEquals()
        .ignoringFields("shapes", "chain")
        .isEqualTo(sample());
    assertThat(Double.doubleToRawLongBits(exact)).isEqualTo(Long.MIN_VALUE);
    assertThat(error.location().line()).isEqualTo(4);
    assertThat(shapes).extracting(Shape::area).containsExactly(2.25, 14.25);
    assertThat(Shapes.part(shapes.get(1), Shapes.Group.class).members.get(0))
        .isSameAs(shapes.get(0));
    assertThat(chain.values()).isEqualTo(Link.chain(50).values());
    assertThat(requireNonNull(chain.next).back.get()).isSameAs(chain);
  }
}
