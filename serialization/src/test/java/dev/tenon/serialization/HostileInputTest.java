package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static dev.tenon.serialization.Trips.document;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HostileInputTest {
  @ParameterizedTest
  @EnumSource(names = {"BINARY", "COMPRESSED"})
  void everyFlippedByteIsDetected(Format format) {
    byte[] whole = Document.of(KIND, Link.chain(8)).toBytes(format).orThrow();
    for (int at = 0; at < whole.length; at++) {
      for (int mask : new int[] {1, 2, 4, 8, 16, 32, 64, 128, 255}) {
        byte[] damaged = whole.clone();
        damaged[at] ^= (byte) mask;
        assertThat(RawDocument.read(Input.of(damaged)).error().message())
            .containsAnyOf("damaged", "HyperFile");
      }
    }
  }

  @Test
  void mutatedFilesWithAValidChecksumAreRefusedOrReadConsistently() {
    Registration classes = Shapes.registerAll();
    try (classes) {
      List<byte[]> seeds = ReaderFuzzer.seeds();
      Random random = new Random(5);
      for (int i = 0; i < 3000; i++) {
        byte[] data = seeds.get(i % seeds.size()).clone();
        for (int changes = random.nextInt(3); changes > 0; changes--) {
          data[1 + random.nextInt(data.length - 1)] =
              (byte) random.nextInt(random.nextBoolean() ? 40 : 256);
        }
        ReaderFuzzer.fuzzerTestOneInput(data);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void limitsHoldBothWaysAndCanBeRaised(Format format) {
    Limits standard = Limits.standard();
    Document<int[][]> document = Document.of(KIND, new int[][] {new int[1000]});
    byte[] bytes = document.toBytes(format).orThrow();
    Map<String, Limits> tight =
        Map.of(
            "withSize",
            standard.withSize(900),
            "withDepth",
            standard.withDepth(2),
            "withLength",
            standard.withLength(999));
    tight.forEach(
        (remedy, limits) -> {
          assertThat(document.withLimits(limits).toBytes(format).error().message())
              .contains("Limits." + remedy);
          Input input = Input.of(bytes).withLimits(limits);
          assertThat(Documents.read(input, KIND, int[][].class).error().message())
              .contains("Limits." + remedy);
          assertThat(RawDocument.read(input).error().message()).contains("Limits." + remedy);
        });
    Input enough = Input.of(bytes).withLimits(standard.withDepth(3).withLength(1000));
    assertThat(Documents.read(enough, KIND, int[][].class).orThrow().content()[0]).hasSize(1000);
  }

  @Test
  void theStandardDepthFitsTheStack() {
    Input deepest = document("{'next':".repeat(498) + "{'x':1}" + "}".repeat(498));
    assertThat(Documents.read(deepest, KIND, Link.class).orThrow().content().values()).hasSize(499);
    assertThat(RawDocument.read(deepest).orThrow().toBytes(Format.JSON).isOk()).isTrue();
    assertThatThrownBy(() -> Limits.standard().withDepth(0).toString())
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aDepthThatTheStackCannotHoldIsRefused() throws InterruptedException {
    Input deep =
        document("{'next':".repeat(9000) + "{}" + "}".repeat(9000))
            .withLimits(Limits.standard().withDepth(10_000));
    AtomicReference<Result<?>> result = new AtomicReference<>();
    Thread small =
        new Thread(
            null,
            () -> result.set(Documents.read(deep, KIND, Link.class)),
            "small stack",
            256 << 10);
    small.start();
    small.join();
    assertThat(result.get().error().message())
        .isEqualTo("a.json: the values are nested too deeply for this thread's stack");
  }

  /** Prints the refusal of each hostile input. */
  static final class SmallHeap {
    private SmallHeap() {}

    public static void main(String[] arguments) throws IOException {
      InputStream endless =
          new InputStream() {
            @Override
            public int read() {
              return ' ';
            }

            @Override
            public int read(byte[] bytes, int from, int length) {
              return length;
            }
          };
      ByteArrayOutputStream bomb = new ByteArrayOutputStream();
      try (OutputStream out = new DeflaterOutputStream(bomb, new Deflater(1, true))) {
        for (int i = 0; i < 200; i++) {
          out.write(new byte[1 << 20]);
        }
      }
      byte[] hugeTable = {-1, -1, -1, -1, 7};
      for (Input input :
          List.of(
              Input.of(endless),
              document("[".repeat(3_000_000)),
              document("{'next':".repeat(300_000)),
              document("1".repeat(3_000_000)),
              Input.of(ReaderFuzzer.seal('B', 1, 200 << 20, bomb.toByteArray())),
              Input.of(ReaderFuzzer.seal('B', 1, 1 << 20, bomb.toByteArray())),
              Input.of(ReaderFuzzer.seal('B', 0, hugeTable.length, hugeTable)))) {
        System.out.println(RawDocument.read(input).error().message());
      }
    }
  }

  @Test
  void refusalsComeInASmallHeap() throws Exception {
    List<String> lines = Jvm.run(Jvm.command(SmallHeap.class)).lines().toList();
    List<String> expected =
        List.of(
            "withSize",
            "withDepth",
            "withDepth",
            "more than 1000 characters",
            "withSize",
            "wrong length",
            "runs past the end");
    assertThat(lines)
        .zipSatisfy(
            expected, (line, cause) -> assertThat(line).contains(cause).hasSizeLessThan(400));
  }
}
