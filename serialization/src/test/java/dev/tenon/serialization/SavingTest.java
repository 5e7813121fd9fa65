package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class SavingTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void saveTheOldVersion() throws IOException {
    file = Files.writeString(folder.resolve("a.json"), "old");
  }

  private void assertUntouched() throws IOException {
    assertThat(file).hasContent("old");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(file);
    }
  }

  private static void assumePosix() {
    assumeTrue(FileSystems.getDefault().supportedFileAttributeViews().contains("posix"));
  }

  record Broken(int n) {
    @Override
    public int n() {
      if (n < 0) {
        throw new IllegalStateException("no value");
      }
      return n;
    }
  }

  @Test
  void aGetterThatThrowsHalfWayLeavesTheFileAndTheStreamUntouched() throws IOException {
    List<Broken> content =
        IntStream.range(0, 50_000).mapToObj(i -> new Broken(40_000 - i)).toList();
    Document<List<Broken>> document = Document.of(KIND, ValueType.of(Broken.class).list(), content);
    assertThat(document.write(file).error())
        .isEqualTo(new IllegalStateError("cannot save " + file + ": content[40001].n: no value"));
    assertUntouched();
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    assertThat(document.write(stream, Format.JSON).isOk()).isFalse();
    assertThat(stream.size()).isZero();
  }

  @Test
  void aFailedOrInterruptedWriteOfBytesLeavesNoFile() throws IOException {
    BaseError cancelled = new CancelledError("stopped");
    for (Path target : List.of(file, folder.resolve("new.png"))) {
      AtomicFile.Content failing =
          out -> {
            out.write(new byte[200_000]);
            Result.fail(cancelled).orThrow();
          };
      assertThat(AtomicFile.write(target, failing).error()).isSameAs(cancelled);
      Result<Void> interrupted =
          AtomicFile.write(target, out -> Thread.currentThread().interrupt());
      assertThat(Thread.interrupted()).isTrue();
      assertThat(interrupted.error()).isInstanceOf(CancelledError.class);
      assertUntouched();
    }
  }

  @Test
  void theContentMayCloseItsStream() {
    AtomicFile.write(
            file,
            out -> {
              try (out) {
                out.write('x');
              }
            })
        .orThrow();
    assertThat(file).hasContent("x");
  }

  @Test
  void keepsPermissionsAndFollowsLinks() throws IOException {
    assumePosix();
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxrw----"));
    Path link = Files.createSymbolicLink(folder.resolve("link.json"), Path.of("a.json"));
    Path dangling = Files.createSymbolicLink(folder.resolve("dangling.json"), Path.of("new.json"));
    Documents.write(link, KIND, 1).orThrow();
    Documents.write(dangling, KIND, 1).orThrow();
    assertThat(link).isSymbolicLink();
    assertThat(folder.resolve("new.json")).hasSameBinaryContentAs(file);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rwxrw----");
    assertThat(Files.getPosixFilePermissions(dangling))
        .isEqualTo(Files.getPosixFilePermissions(Files.createFile(folder.resolve("plain"))));
  }

  @Test
  void saysWhatIsWrongWithThePath() {
    assertThat(Documents.write(folder.resolve("no/a.json"), KIND, 1).error().message())
        .endsWith("a.json: its folder does not exist");
    assertThat(Documents.write(folder.resolve("a.txt"), KIND, 1).error().message())
        .endsWith("end it in .json or .tnb");
    assertThat(AtomicFile.write(folder, out -> {}).error().message())
        .endsWith("is a folder, not a file");
    assertThat(Documents.read(folder, KIND, int.class).error().message())
        .endsWith("is a folder, not a file");
    assertThat(Documents.read(folder.resolve("b.json"), KIND, int.class).error().message())
        .endsWith("b.json: no such file or folder");
  }

  @Test
  void savesUnderTheLongestNameAndKeepsCompression() {
    Path longest = folder.resolve("n".repeat(251) + ".TNB");
    Document.of(KIND, 1).write(longest, Format.COMPRESSED).orThrow();
    Documents.read(longest, KIND, int.class).orThrow().withContent(2).write(longest).orThrow();
    assertThat(RawDocument.read(Input.of(longest)).orThrow().format()).isEqualTo(Format.COMPRESSED);
    assertThat(Documents.read(longest, KIND, int.class).orThrow().format())
        .contains(Format.COMPRESSED);
  }

  /** Saves, and says so half way through or when it has failed. */
  static final class Saver {
    private Saver() {}

    public static void main(String[] arguments) {
      Path file = Path.of(arguments[1]);
      AtomicFile.Content stalling =
          out -> {
            out.write(new byte[1 << 20]);
            System.out.println("half way");
            out.write(System.in.read());
          };
      Result<Void> saved =
          arguments[0].equals("stall")
              ? AtomicFile.write(file, stalling)
              : Documents.write(file, KIND, new int[1 << 18]);
      System.out.println(saved.isOk() ? "saved" : saved.error().message());
    }
  }

  @Test
  void aKilledProcessLeavesTheOldFile() throws Exception {
    Process saver = new ProcessBuilder(Jvm.command(Saver.class, "stall", file.toString())).start();
    try (BufferedReader output = saver.inputReader()) {
      assertThat(output.readLine()).isEqualTo("half way");
      saver.toHandle().destroyForcibly();
      assertThat(saver.waitFor()).isNotZero();
    } finally {
      saver.destroyForcibly();
    }
    assertThat(file).hasContent("old");
    Documents.write(file, KIND, 1).orThrow();
    assertThat(Documents.read(file, KIND, int.class).orThrow().content()).isEqualTo(1);
  }

  @Test
  void aWriteThatTheSystemRefusesHalfWayLeavesTheOldFile() throws Exception {
    assumePosix();
    // A limit on the size of files fails the same system call as a full disk, and needs no root.
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "ulimit -f 100 && exec \"$@\"", "sh"));
    command.addAll(Jvm.command(Saver.class, "document", file.toString()));
    assertThat(Jvm.run(command)).startsWith("cannot save " + file + ": ");
    assertUntouched();
  }

  @Test
  void namesAreTakenLiterally() throws IOException {
    Path odd = Files.createDirectory(folder.resolve("a b#c%20")).resolve("100% #1.json");
    Documents.write(odd, KIND, odd).orThrow();
    assertThat(Documents.read(odd, KIND, Path.class).orThrow().content()).isEqualTo(odd);
  }

  @Test
  @EnabledOnOs(OS.LINUX) // Other systems refuse such a name.
  void savesUnderANameThatTheSystemsEncodingCannotSpell() {
    Path foreign = Path.of(URI.create(folder.toUri() + "sc%E8ne.json"));
    Documents.write(foreign, KIND, 1).orThrow();
    assertThat(Documents.read(foreign, KIND, int.class).orThrow().content()).isEqualTo(1);
  }

  @Test
  void replacesAFileInAZipArchive() throws IOException {
    try (FileSystem zip =
        FileSystems.newFileSystem(folder.resolve("a.zip"), Map.of("create", true))) {
      Path inside = zip.getPath("a.json");
      Documents.write(inside, KIND, 1).orThrow();
      Documents.write(inside, KIND, 2).orThrow();
      assertThat(Documents.read(inside, KIND, int.class).orThrow().content()).isEqualTo(2);
    }
  }

  @Test
  void aLargeFileLeavesNoCopyInNativeMemory() {
    BufferPoolMXBean direct =
        ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .filter(pool -> pool.getName().equals("direct"))
            .findFirst()
            .orElseThrow();
    long before = direct.getMemoryUsed();
    Path large = folder.resolve("large.tnb");
    Documents.write(large, KIND, new byte[4 << 20]).orThrow();
    assertThat(Documents.read(large, KIND, byte[].class).orThrow().content()).hasSize(4 << 20);
    assertThat(direct.getMemoryUsed() - before).isLessThan(1 << 20);
  }
}
