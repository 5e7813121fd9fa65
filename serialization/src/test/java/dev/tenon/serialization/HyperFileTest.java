package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.serialization.HyperFileReader.Chunk;
import dev.tenon.serialization.HyperFileReader.End;
import dev.tenon.serialization.HyperFileReader.Value;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HyperFileTest {
  private static HyperFileReader open(HyperFileWriter out) {
    return HyperFileReader.open(Input.of(out.toBytes().orThrow()).withName("a.tnh"), KIND)
        .orThrow();
  }

  @Test
  void aReadOfTheWrongTypeNamesBothAndCanBeRepeated() {
    HyperFileReader in = open(HyperFileWriter.create(KIND, 1).write(short.class, (short) 5));
    assertThat(in.read(int.class).error().message())
        .isEqualTo("a.tnh: expected a value of type int32, found a value of type int16");
    assertThat(in.peek()).isEqualTo(new Value("int16"));
    assertThat(in.read(short.class).orThrow()).isEqualTo((short) 5);
    assertThat(in.read(short.class).error().message()).endsWith("found the end of the file");
    assertThat(in.peek()).isEqualTo(End.OF_FILE);
  }

  @Test
  void anOldReaderSkipsWhatItDoesNotKnow() {
    HyperFileWriter out = HyperFileWriter.create(KIND, 2);
    out.beginChunk(1, 5).write(int.class, 1).write(String.class, "newer");
    out.beginChunk(2, 0).write(int[].class, new int[] {1}).endChunk().endChunk();
    out.beginChunk(3, 0).beginChunk(4, 0).endChunk().endChunk();
    out.write(Link.class, Link.chain(3)).write(boolean.class, true);
    HyperFileReader in = open(out);
    assertThat(in.beginChunk().orThrow()).isEqualTo(new Chunk(1, 5));
    assertThat(in.read(int.class).orThrow()).isEqualTo(1);
    assertThat(in.endChunk().error().message())
        .endsWith("expected the end of a chunk, found a value of type string");
    in.skipToChunkEnd().orThrow();
    in.skip().orThrow();
    in.skip().orThrow();
    assertThat(in.read(boolean.class).orThrow()).isTrue();
    assertThat(in.skip().isOk()).isFalse();
    assertThat(in.skipToChunkEnd().isOk()).isFalse();
  }

  @Test
  void eachValueHasItsOwnGraph(@TempDir Path folder) {
    Link ring = Link.chain(2);
    ring.next.next = ring;
    Path file = folder.resolve("links");
    HyperFileWriter.create(KIND, 1)
        .write(Link.class, ring)
        .write(Link.class, Link.chain(500))
        .write(Link.class, ring)
        .save(file)
        .orThrow();
    HyperFileReader in = HyperFileReader.open(Input.of(file), KIND).orThrow();
    Link first = in.read(Link.class).orThrow();
    assertThat(in.read(Link.class).orThrow().values()).hasSize(500);
    Link third = in.read(Link.class).orThrow();
    assertThat(first.next.next).isSameAs(first).isNotSameAs(third);
    assertThat(third.next.next).isSameAs(third);
  }

  record Wide(int a, int b) {}

  record Narrow(int a) {}

  @Test
  void describedObjectsReportFaultsAndWarnings() {
    HyperFileReader in =
        open(
            HyperFileWriter.create(KIND, 1)
                .write(Narrow.class, new Narrow(1))
                .write(Wide.class, new Wide(1, 2)));
    assertThat(in.read(Wide.class).error().message()).endsWith("the member \"b\" is missing");
    in.skip().orThrow();
    assertThat(in.read(Narrow.class).orThrow()).isEqualTo(new Narrow(1));
    assertThat(in.warnings())
        .singleElement()
        .extracting(BaseError::message)
        .asString()
        .contains("unknown member \"b\"");
  }

  @Test
  void aValueThatCannotBeWrittenFailsTheWholeFile(@TempDir Path folder) {
    Result<Void> saved =
        HyperFileWriter.create(KIND, 1)
            .write(int.class, 1)
            .write(ValueType.uint8(), -1)
            .write(int.class, 2)
            .save(folder.resolve("a"));
    assertThat(saved.error().message())
        .endsWith("value 2: -1 does not fit a uint8, which is from 0 to 255");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void unbalancedChunksAreMisuse() {
    assertThatThrownBy(() -> HyperFileWriter.create(KIND, 1).endChunk())
        .isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> open(HyperFileWriter.create(KIND, 1).beginChunk(1, 1)))
        .hasMessageContaining("still open");
  }

  @Test
  void otherFilesAreRefusedByName() {
    Input hyperFile = Input.of(HyperFileWriter.create(Id.of("other"), 1).toBytes().orThrow());
    Input document = Input.of(Document.of(KIND, 1).toBytes(Format.BINARY).orThrow());
    assertThat(HyperFileReader.open(hyperFile, KIND).error().message())
        .isEqualTo("expected a HyperFile of the kind \"test\", found \"other\"");
    assertThat(HyperFileReader.open(document, KIND).error().message())
        .startsWith("this is a document, not a HyperFile");
    assertThat(RawDocument.read(hyperFile).error().message())
        .startsWith("this is a HyperFile, not a document");
  }
}
