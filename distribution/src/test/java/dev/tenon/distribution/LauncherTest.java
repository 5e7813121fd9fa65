package dev.tenon.distribution;

import static dev.tenon.distribution.Call.shell;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.distribution.Call.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs ./tenon in a small checkout whose "mvn" counts its calls and copies the real build. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The launcher is a shell script")
class LauncherTest {
  @TempDir Path folder;
  private Path checkout;

  @BeforeEach
  void aCheckoutExists() throws Exception {
    checkout = Files.createDirectory(folder.resolve("my checkout #1 100%"));
    shell(
            checkout,
            """
            mkdir -p kernel/src/main sample-plugins/scene/src/main ../tools
            touch pom.xml kernel/pom.xml sample-plugins/scene/pom.xml kernel/src/main/A.java
            cp '%s/tenon' .
            ln -s "../$(basename "$PWD")/tenon" ../tools/link
            cat > ../tools/mvn <<'END'
            #!/bin/sh
            echo noise; echo call >> ../builds
            [ -e broken ] && exit 1
            rm -rf distribution/target/tenon && cp -R '%s' distribution/target/tenon
            END
            chmod +x ../tools/mvn
            """
                .formatted(Call.CHECKOUT, Call.INSTALLATION))
        .quietly();
  }

  private Call start(String argument) throws Exception {
    String path = folder.resolve("tools") + ":" + System.getenv("PATH");
    return new Call(
        folder, Map.of("PATH", path), List.of(folder.resolve("tools/link").toString(), argument));
  }

  private int builds() throws Exception {
    return Files.readAllLines(folder.resolve("builds")).size();
  }

  @Test
  void buildsQuietlyOnceAndAgainAfterAChange() throws Exception {
    Call rival = start("--version");
    assertThat(start("plugins").finish().quietly()).contains("dev.tenon.samples.renderer");
    assertThat(rival.finish().quietly()).startsWith("tenon ").hasLineCount(1);
    assertThat(builds()).isEqualTo(1);

    FileTime built = Files.getLastModifiedTime(checkout.resolve("distribution/target/tenon/built"));
    Files.setLastModifiedTime(
        checkout.resolve("kernel/src/main/A.java"),
        FileTime.from(built.toInstant().plusSeconds(1)));
    start("--version").finish().quietly();
    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void aFailedBuildShowsItsLog() throws Exception {
    Files.createFile(checkout.resolve("broken"));
    Outcome outcome = start("--version").finish();
    assertThat(outcome.failure(1)).isEqualTo("noise\ntenon: the build failed");
    assertThat(outcome.out()).isEmpty();
  }
}
