package dev.tenon.serialization;

import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * Feeds arbitrary bytes to the readers, which must refuse them cleanly or read them consistently.
 * The first byte picks the kind of file. Binary payloads get a valid checksum, to get past it.
 */
public final class ReaderFuzzer {
  private static final Limits LIMITS = Limits.standard().withSize(1 << 20);

  private static final Pattern INTERNAL =
      Pattern.compile(
          "(?s)[^\"']*(Exception|out of bounds|Cannot invoke|java\\.lang\\.|too deeply).*");

  private ReaderFuzzer() {}

  /** Writes the seeds into the folder that is named. */
  public static void main(String[] arguments) throws IOException {
    fuzzerInitialize();
    Path corpus = Files.createDirectories(Path.of(arguments[0]));
    List<byte[]> seeds = seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
  }

  public static void fuzzerInitialize() {
    Registration unused = Shapes.registerAll();
  }

  static List<byte[]> seeds() {
    List<byte[]> documents = new ArrayList<>();
    documents.add(Document.of(Trips.KIND, Everything.sample()).toBytes(Format.BINARY).orThrow());
    documents.add(Document.of(Trips.KIND, Link.chain(3)).toBytes(Format.BINARY).orThrow());
    String circle = "{'@class':'test.class.circle','radius':1.5}";
    String group = "{'@class':'test.class.group','members':[" + circle + "," + circle + "]}";
    for (String scene :
        List.of(
            "{'name':'s','x':1,'shapes':["
                + group
                + ","
                + group
                + "],'@shared':[{'@id':4,'me':{'@ref':4}}]}",
            "{'name':'s','shapes':[{'@ref':1},{'@class':'gone','in':{'@id':1,'@class':'test.class.scaled','x':[1.5,'a']}}]}",
            "{'@version':2,'name':3,'shapes':[{'@id':2,'@class':'test.class.group','members':[{'@ref':2}]}],'@shared':[{'@id':5}]}")) {
      documents.add(
          RawDocument.read(Trips.document(scene)).orThrow().toBytes(Format.BINARY).orThrow());
    }
    List<byte[]> seeds = new ArrayList<>();
    for (byte[] document : documents) {
      seeds.add(seed(0, document, 14, 4));
      seeds.add(seed(2, Trips.convert(document, Format.COMPACT_JSON), 0, 0));
    }
    seeds.add(seed(1, GoldenFilesTest.hyperFile().toBytes().orThrow(), 14, 4));
    seeds.add(seed(3, Trips.convert(documents.get(1), Format.COMPRESSED), 10, 4));
    return seeds;
  }

  private static byte[] seed(int kind, byte[] file, int head, int tail) {
    int length = file.length - head - tail;
    return ByteBuffer.allocate(1 + length).put((byte) kind).put(file, head, length).array();
  }

  public static void fuzzerTestOneInput(byte[] data) {
    if (data.length < 5) {
      return;
    }
    byte[] rest = Arrays.copyOfRange(data, 1, data.length);
    switch (data[0] & 3) {
      case 0 -> document(seal('B', 0, rest.length, rest));
      case 1 -> hyperFile(seal('H', 0, rest.length, rest));
      case 2 -> document(rest);
      default -> {
        int claimed = ByteBuffer.wrap(rest).order(ByteOrder.LITTLE_ENDIAN).getInt();
        document(seal('B', 1, claimed, Arrays.copyOfRange(rest, 4, rest.length)));
      }
    }
  }

  /** Builds a file as docs/binary-format.md says. */
  static byte[] seal(char kind, int flags, int length, byte[] stored) {
    ByteBuffer file = ByteBuffer.allocate(18 + stored.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put(new byte[] {(byte) 0x89, 'T', 'N', (byte) kind, 1, (byte) flags});
    file.putInt(stored.length).putInt(length).put(stored);
    CRC32 crc = new CRC32();
    crc.update(file.array(), 0, file.position());
    return file.putInt((int) crc.getValue()).array();
  }

  private static void document(byte[] file) {
    Input input = Input.of(file).withLimits(LIMITS);
    Result<RawDocument> raw = RawDocument.read(input);
    if (accepted(raw)) {
      boolean unused = accepted(raw.orThrow().check());
      Result<byte[]> json = raw.orThrow().toBytes(Format.COMPACT_JSON);
      if (written(json)) {
        byte[] once = Trips.convert(Trips.convert(json.orThrow(), Format.BINARY), Format.JSON);
        byte[] twice = Trips.convert(Trips.convert(once, Format.BINARY), Format.JSON);
        require(Arrays.equals(once, twice), "conversion changes the document");
      }
    }
    for (Class<?> type : List.of(Everything.class, Shapes.Scene.class, Link.class)) {
      typed(input, type, raw.isOk());
    }
  }

  private static <T> void typed(Input input, Class<T> type, boolean wellFormed) {
    Result<Document<T>> read = Documents.read(input, Trips.KIND, type);
    if (accepted(read)) {
      require(wellFormed, "a malformed document was read as " + type);
      Document<T> document = read.orThrow();
      if (document.content() instanceof Shapes.Scene scene) { // Its unknown members need an heir.
        document = document.withContent(type.cast(new Shapes.Scene("edited", scene.shapes())));
      }
      Result<byte[]> bytes = document.toBytes(Format.BINARY);
      if (written(bytes)) {
        Documents.read(Input.of(bytes.orThrow()), Trips.KIND, type).orThrow();
      }
    }
  }

  private static void hyperFile(byte[] file) {
    Result<HyperFileReader> opened =
        HyperFileReader.open(Input.of(file).withLimits(LIMITS), Trips.KIND);
    if (!accepted(opened)) {
      return;
    }
    HyperFileReader in = opened.orThrow();
    for (HyperFileReader.Item item; (item = in.peek()) != HyperFileReader.End.OF_FILE; ) {
      if (item instanceof HyperFileReader.Value value) {
        Optional<ValueType<?>> type =
            GoldenFilesTest.hyperValues().stream()
                .<ValueType<?>>map(GoldenFilesTest.Typed::type)
                .filter(known -> known.toString().equals(value.type()))
                .findFirst();
        if (type.isEmpty() || !accepted(in.read(type.get()))) {
          in.skip().orThrow();
        }
      } else {
        (item instanceof HyperFileReader.Chunk ? in.beginChunk() : in.endChunk()).orThrow();
      }
    }
  }

  /**
   * Passes on only errors about the file. An exception inside the reader shows by its class name.
   */
  private static boolean accepted(Result<?> result) {
    if (!result.isOk()) {
      BaseError error = result.error();
      for (BaseError one : error instanceof AggregatedError ? error.nested() : List.of(error)) {
        boolean internal = INTERNAL.matcher(one.message().substring(placeLength(one))).matches();
        require(one instanceof FileFormatError && !internal, one.toString());
      }
    }
    return result.isOk();
  }

  private static int placeLength(BaseError error) {
    String path = error instanceof FileFormatError fault ? fault.path() : "";
    return error.message().indexOf(path) + path.length();
  }

  private static boolean written(Result<byte[]> result) {
    require(result.isOk() || result.error().message().contains("Limits.with"), result.toString());
    return result.isOk();
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new AssertionError(problem);
    }
  }
}
