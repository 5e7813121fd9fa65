package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Container;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Matrix;
import dev.tenon.kernel.data.TimeValue;
import dev.tenon.kernel.data.Vector;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of format 1. Every later version must read them, so never write them anew. */
class GoldenFilesTest {
  record Typed<V>(ValueType<V> type, V value) {
    Typed(Class<V> type, V value) {
      this(ValueType.of(type), value);
    }

    void writeTo(HyperFileWriter out) {
      out.write(type, value);
    }
  }

  private Registration classes;

  @BeforeEach
  void register() {
    classes = Shapes.registerAll();
  }

  @AfterEach
  void unregister() {
    classes.close();
  }

  static byte[] golden(String name) throws IOException {
    try (InputStream in = GoldenFilesTest.class.getResourceAsStream("golden/" + name)) {
      return in.readAllBytes();
    }
  }

  static List<Typed<?>> hyperValues() {
    return List.of(
        new Typed<>(boolean.class, true),
        new Typed<>(byte.class, (byte) -8),
        new Typed<>(ValueType.uint8(), 255),
        new Typed<>(short.class, (short) -16),
        new Typed<>(ValueType.uint16(), 65_535),
        new Typed<>(int.class, -32),
        new Typed<>(ValueType.uint32(), 0xffff_ffffL),
        new Typed<>(long.class, Long.MAX_VALUE),
        new Typed<>(ValueType.uint64(), -1L),
        new Typed<>(float.class, 0.1f),
        new Typed<>(double.class, Math.PI),
        new Typed<>(char.class, 'c'),
        new Typed<>(String.class, "text \u20ac"),
        new Typed<>(Id.class, Id.of("an.id")),
        new Typed<>(Path.class, Path.of("a", "b.png")),
        new Typed<>(UUID.class, new UUID(5, 6)),
        new Typed<>(TimeValue.class, new TimeValue(1, 25)),
        new Typed<>(Vector.class, new Vector(1, 2, 3)),
        new Typed<>(Matrix.class, Matrix.IDENTITY),
        new Typed<>(Color.class, Color.WHITE),
        new Typed<>(Data.class, Data.of(DataType.INT32, 1)),
        new Typed<>(Container.class, Container.empty().with(1, DataType.BOOL, true)),
        new Typed<>(byte[].class, new byte[] {(byte) 0x89, 'P', 'N', 'G'}),
        new Typed<>(short[].class, new short[] {-300, 300}),
        new Typed<>(int[].class, new int[] {1, Integer.MIN_VALUE}),
        new Typed<>(long[].class, new long[] {Long.MIN_VALUE}),
        new Typed<>(float[].class, new float[] {1.5f}),
        new Typed<>(double[].class, new double[] {}),
        new Typed<>(Vector[].class, new Vector[] {Vector.ZERO}),
        new Typed<>(Everything.Versioned.class, new Everything.Versioned(1, 2)));
  }

  static HyperFileWriter hyperFile() {
    HyperFileWriter out = HyperFileWriter.create(KIND, 4).beginChunk(10, 2);
    hyperValues().forEach(value -> value.writeTo(out));
    return out.beginChunk(-1, 0).endChunk().endChunk();
  }

  @ParameterizedTest
  @ValueSource(strings = {"everything.json", "everything.tnb", "everything-compressed.tnb"})
  void readsTheDocument(String name) throws IOException {
    Document<Everything> document =
        Documents.read(Input.of(golden(name)), KIND, Everything.class).orThrow();
    assertThat(document.warnings()).isEmpty();
    document.content().assertIsTheSample();
  }

  @Test
  void writesTheSameBytesAsEver() throws IOException {
    Document<Everything> document = Document.of(KIND, Everything.sample());
    assertThat(document.toBytes(Format.JSON).orThrow()).isEqualTo(golden("everything.json"));
    assertThat(document.toBytes(Format.BINARY).orThrow()).isEqualTo(golden("everything.tnb"));
    assertThat(hyperFile().toBytes().orThrow()).isEqualTo(golden("everything.tnh"));
  }

  @Test
  void readsTheHyperFile() throws IOException {
    HyperFileReader in = HyperFileReader.open(Input.of(golden("everything.tnh")), KIND).orThrow();
    assertThat(in.version()).isEqualTo(4);
    assertThat(in.beginChunk().orThrow()).isEqualTo(new HyperFileReader.Chunk(10, 2));
    for (Typed<?> expected : hyperValues()) {
      assertThat((Object) in.read(expected.type()).orThrow()).isEqualTo(expected.value());
    }
    assertThat(in.peek()).isEqualTo(new HyperFileReader.Chunk(-1, 0));
  }
}
