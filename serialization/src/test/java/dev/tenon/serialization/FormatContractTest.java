package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static dev.tenon.serialization.Trips.convert;
import static dev.tenon.serialization.Trips.trip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.ErrnoError;
import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Tuple;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What every format promises. */
@ParameterizedClass
@EnumSource(Format.class)
class FormatContractTest {
  @Parameter Format format;
  private Registration classes;

  @BeforeEach
  void register() {
    classes = Shapes.registerAll();
  }

  @AfterEach
  void unregister() {
    classes.close();
  }

  @Test
  void everyKindOfValueComesBack() {
    trip(format, Everything.class, Everything.sample()).assertIsTheSample();
  }

  @Test
  void convertsToEveryFormatAndBackWithoutItsClasses() {
    byte[] original = Document.of(KIND, Everything.sample()).toBytes(format).orThrow();
    byte[] json = Document.of(KIND, Everything.sample()).toBytes(Format.JSON).orThrow();
    classes.close();
    List<byte[]> converted =
        Arrays.stream(Format.values())
            .map(other -> convert(convert(original, other), format))
            .toList();
    classes = Shapes.registerAll();
    for (byte[] bytes : converted) {
      Documents.read(Input.of(bytes), KIND, Everything.class)
          .orThrow()
          .content()
          .assertIsTheSample();
      assertThat(new String(convert(bytes, Format.JSON), UTF_8)).isEqualTo(new String(json, UTF_8));
    }
  }

  @Test
  void convertsObjectsWithManyKeysAndManyKindsOfObject() {
    String wide =
        IntStream.range(0, 70)
            .mapToObj(i -> "'k" + i + "':" + i)
            .collect(Collectors.joining(",", "{", "}"));
    String all =
        IntStream.range(0, 4200)
            .mapToObj(i -> "{'k" + i + "':{}}")
            .collect(Collectors.joining(",", "[" + wide + ",", "]"));
    assertThat(
            Trips.contentOf(
                RawDocument.read(Trips.document(all)).orThrow().toBytes(format).orThrow()))
        .isEqualTo(all);
  }

  @Test
  void manyThreadsWriteOneDocumentWithUnknownDataAlike() {
    Document<Link> document =
        Trips.read("{'x':[{'@id':1,'y':2},{'@ref':1}],'next':{'z':{'@ref':1}}}", Link.class);
    byte[] expected = document.toBytes(format).orThrow();
    assertThat(
            IntStream.range(0, 2000).parallel().mapToObj(i -> document.toBytes(format).orThrow()))
        .allSatisfy(bytes -> assertThat(bytes).isEqualTo(expected));
  }

  @Test
  void readingAndWritingAgainChangesNoByte() {
    byte[] first = Document.of(KIND, Everything.sample()).toBytes(format).orThrow();
    assertThat(
            Documents.read(Input.of(first), KIND, Everything.class)
                .orThrow()
                .toBytes(format)
                .orThrow())
        .isEqualTo(first);
  }

  @Test
  void filesStreamsAndBytesAgree(@TempDir Path folder) throws IOException {
    Document<Link> document = Document.of(KIND, Link.chain(3));
    Path file = folder.resolve("any name");
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    document.write(file, format).orThrow();
    document.write(stream, format).orThrow();
    assertThat(Files.readAllBytes(file))
        .isEqualTo(stream.toByteArray())
        .isEqualTo(document.toBytes(format).orThrow());
    for (Input input :
        List.of(Input.of(file), Input.of(new ByteArrayInputStream(stream.toByteArray())))) {
      assertThat(Documents.read(input, KIND, Link.class).orThrow().content().values())
          .containsExactly(0, 1, 2);
    }
  }

  @Test
  void randomNumbersComeBackBitForBit() {
    SplittableRandom random = new SplittableRandom(1);
    long[] longs = random.longs(3000).map(n -> n >> random.nextInt(64)).toArray();
    double[] doubles = new double[9000];
    float[] floats = new float[3000];
    for (int i = 0; i < 3000; i++) {
      doubles[3 * i] = Double.longBitsToDouble(random.nextLong());
      doubles[3 * i + 1] = random.nextDouble() * Math.pow(10, random.nextInt(-3, 8));
      doubles[3 * i + 2] = random.nextInt() / 1000.0;
      floats[i] = Float.intBitsToFloat(random.nextInt());
    }
    assertThat(trip(format, long[].class, longs)).isEqualTo(longs);
    assertThat(Arrays.equals(trip(format, double[].class, doubles), doubles)).isTrue();
    assertThat(Arrays.equals(trip(format, float[].class, floats), floats)).isTrue();
    List<Long> boxed = Arrays.stream(longs).boxed().toList();
    assertThat(trip(format, ValueType.of(long.class).list(), boxed)).isEqualTo(boxed);
  }

  @Test
  void packedArraysOfEveryWidthComeBack() {
    for (int bits = 0; bits < 64; bits++) {
      long[] longs = {-1L << bits, ~(-1L << bits), 0};
      int[] ints = {-1 << bits, ~(-1 << bits), 0};
      assertThat(trip(format, long[].class, longs)).isEqualTo(longs);
      assertThat(trip(format, int[].class, ints)).isEqualTo(ints);
    }
  }

  @Test
  void randomStringsComeBackAsValuesAndAsKeys() {
    SplittableRandom random = new SplittableRandom(2);
    Map<String, String> map = new LinkedHashMap<>();
    for (int i = 0; i < 1500; i++) {
      StringBuilder text = new StringBuilder("@".repeat(random.nextInt(3)));
      int bound = 1 << random.nextInt(7, 17);
      random.ints(i == 0 ? 5000 : random.nextInt(80), 0, bound).forEach(c -> text.append((char) c));
      map.put(text.toString(), text.toString());
    }
    List.of("@id", "@ref", "@class", "@shared", "@@id").forEach(key -> map.put(key, key));
    ValueType<String> string = ValueType.of(String.class);
    assertThat(trip(format, ValueType.map(string, string), map)).containsExactlyEntriesOf(map);
  }

  @Test
  void aPackedArrayCanBeReadAsAListAndAListAsAnArray() {
    byte[] packed = Document.of(KIND, new int[] {1, -300}).toBytes(format).orThrow();
    assertThat(
            Documents.read(Input.of(packed), KIND, ValueType.of(double.class).list())
                .orThrow()
                .content())
        .containsExactly(1.0, -300.0);
    byte[] list =
        Document.of(KIND, ValueType.of(long.class).list(), List.of(1L, 2L))
            .toBytes(format)
            .orThrow();
    assertThat(Documents.read(Input.of(list), KIND, int[].class).orThrow().content())
        .containsExactly(1, 2);
  }

  @Test
  void aNumberThatDoesNotFitIsAnError() {
    assertThat(misread(128L, ValueType.of(byte.class)))
        .endsWith("expected a whole number from -128 to 127, found 128");
    assertThat(misread(-1L, ValueType.uint64()))
        .endsWith("from 0 to 18446744073709551615, found -1");
    assertThat(misread(1L << 32, ValueType.uint32()))
        .endsWith("from 0 to 4294967295, found 4294967296");
    assertThat(misread(0x1p63, ValueType.of(long.class))).endsWith("found 9.223372036854776E18");
    assertThat(misread(1e39, ValueType.of(float.class)))
        .endsWith("the number 1.0E39 does not fit a float32");
    assertThat(misread(1e-60, ValueType.of(float.class))).endsWith("does not fit a float32");
    assertThat(misread(new long[] {1, 1L << 31}, ValueType.of(int[].class)))
        .endsWith("found 2147483648");
    assertThat(misread(Double.NaN, ValueType.of(int.class))).contains("NaN");
    assertThat(Document.of(KIND, ValueType.uint8(), 256).toBytes(format).error().message())
        .isEqualTo("content: 256 does not fit a uint8, which is from 0 to 255");
  }

  private String misread(Object written, ValueType<?> type) {
    byte[] bytes = Document.of(KIND, written).toBytes(format).orThrow();
    return Documents.read(Input.of(bytes), KIND, type).error().message();
  }

  @Test
  void aWrongIdentificationIsNamed() {
    byte[] bytes = Document.of(Id.of("other"), 1).toBytes(format).orThrow();
    assertThat(Documents.read(Input.of(bytes), KIND, int.class).error().message())
        .endsWith("identification: expected a document of the kind \"test\", found \"other\"");
  }

  @Test
  void tuplesArraysAndErrorsComeBack() {
    Tuple tuple = Tuple.of(Data.of(DataType.INT32, 1), Data.of(Id.of("a")));
    assertThat(trip(format, ValueType.tuple(DataType.INT32, DataType.ID), tuple)).isEqualTo(tuple);
    assertThat(trip(format, boolean[].class, new boolean[] {true, false}))
        .containsExactly(true, false);
    assertThat(trip(format, String[][].class, new String[][] {{"a"}, {}}))
        .isDeepEqualTo(new String[][] {{"a"}, {}});
    BaseError error =
        new AggregatedError(
            List.of(new FileFormatError("f", 1, 2, "p", "bad"), new ErrnoError(2, "gone")));
    BaseError back = trip(format, BaseError.class, error);
    assertThat(back).isEqualTo(error).isInstanceOf(AggregatedError.class);
    assertThat(back.location()).isEqualTo(error.location());
  }

  @Test
  void everyTruncationIsDetected() {
    byte[] whole = Document.of(KIND, Link.chain(5)).toBytes(format).orThrow();
    int needed = format == Format.JSON ? whole.length - 1 : whole.length;
    for (int length = 0; length < needed; length++) {
      Input cut = Input.of(Arrays.copyOf(whole, length));
      assertThat(Documents.read(cut, KIND, Link.class).error()).isInstanceOf(FileFormatError.class);
    }
  }
}
