package dev.tenon.distribution;

import static dev.tenon.distribution.Call.shell;
import static dev.tenon.distribution.Call.tenon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.distribution.Call.Outcome;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX) // The expected output comes from GNU's sha256sum.
class ChecksumTest {
  @TempDir Path folder;
  private Path data;

  @BeforeEach
  void someFilesExist() throws Exception {
    data = Files.createDirectories(folder.resolve("data/sub")).getParent();
    for (String name : new String[] {"a.txt", "B.txt", "sub/c d.txt", "sub.txt"}) {
      Files.writeString(data.resolve(name), name);
    }
  }

  @Test
  void printsWhatSha256sumPrintsInLittleMemoryAndAnyLocale() throws Exception {
    Files.writeString(data.resolve("line\nbreak and back\\slash"), "");
    shell(data, "printf x > \"$(printf 'caf\\303\\251')\"; mkfifo pipe").quietly();
    try (RandomAccessFile large = new RandomAccessFile(data.resolve("large").toFile(), "rw")) {
      large.setLength(100 << 20);
    }
    String expected =
        shell(data, "find . -type f -printf '%P\\0' | LC_ALL=C sort -z | xargs -0 sha256sum")
            .quietly();
    Map<String, String> environment = Map.of("TENON_OPTS", "-Xmx32m", "LC_ALL", "C");
    Call call = new Call(folder, environment, Call.tenonWith("run", "checksum", "data"));
    assertThat(call.finish().quietly()).isEqualTo(expected).contains("café").hasLineCount(7);
    shell(data, "rm caf*").quietly(); // This JVM may be unable to name it.
  }

  @Test
  void aManifestNamesChangedMissingAndNewFiles() throws Exception {
    tenon(folder, "run", "checksum", "data", "-o", "data/sums.json", "--algorithm", "md5")
        .quietly();
    assertThat(tenon(folder, "run", "checksum", "data", "--verify", "data/sums.json").quietly())
        .isEqualTo("all 4 files match\n");

    Files.writeString(data.resolve("a.txt"), "edited");
    Files.move(data.resolve("sub/c d.txt"), data.resolve("sub/e.txt"));
    Outcome outcome = tenon(folder, "run", "checksum", "data", "--verify", "data/sums.json");
    assertThat(outcome.out()).isEqualTo("changed: a.txt\nmissing: sub/c d.txt\nnew: sub/e.txt\n");
    assertThat(outcome.failure(1)).isEqualTo("tenon: 3 of 5 files differ from the manifest");
  }

  @Test
  void unreadableFilesComeBackTogetherAndTheRestIsHashed() throws Exception {
    Files.createSymbolicLink(data.resolve("broken1"), Path.of("nowhere"));
    Files.createSymbolicLink(data.resolve("sub/broken2"), Path.of("nowhere"));
    Path manifest = Files.writeString(folder.resolve("sums.json"), "older");
    Outcome outcome = tenon(folder, "run", "checksum", "data", "-o", "sums.json");
    assertThat(outcome.out()).hasLineCount(4);
    assertThat(outcome.failure(1))
        .isEqualTo(
            """
            tenon: some files cannot be read
              - %1$s/broken1: no such file or folder
              - %1$s/sub/broken2: no such file or folder\
            """,
            data.toRealPath());
    assertThat(manifest).hasContent("older");
  }

  @Test
  void anotherPluginAddsAnAlgorithm() throws Exception {
    Files.writeString(
        folder.resolve("Length.java"),
        """
        package com.example;
        import dev.tenon.registries.*;
        import java.io.*;
        @dev.tenon.plugins.Plugin(id = "com.example.length", version = "1.0")
        @dev.tenon.kernel.Component(id = "com.example.class.length")
        @Join(value = StreamConversions.ID, id = "length")
        public class Length implements Digest {
          public InputStream open(InputStream in, dev.tenon.kernel.data.DataDictionary settings) throws IOException {
            return new ByteArrayInputStream(new byte[] {(byte) in.readAllBytes().length});
          }
        }
        """);
    shell(
            folder,
            """
            "$JAVA_HOME/bin/javac" -d plugins/length -cp "$('%1$s/bin/tenon' classpath)" Length.java
            cp '%1$s/plugins/tenon-sample-checksums.jar' plugins
            """
                .formatted(Call.INSTALLATION))
        .quietly();
    assertThat(
            tenon(
                    folder,
                    "--plugins",
                    "plugins",
                    "run",
                    "checksum",
                    "data/sub",
                    "--algorithm=length")
                .quietly())
        .isEqualTo("0b  c d.txt\n");
  }
}
