package dev.tenon.host;

import static dev.tenon.host.Cli.tenon;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.host.Cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class DocCommandTest {
  @TempDir static Path plugins;
  @TempDir Path folder;

  @BeforeAll
  static void buildPlugin() throws IOException {
    Cli.build(
        plugins.resolve("demo.jar"),
        """
        @Plugin(id = "demo", version = "1") class Demo {}
        @Component(id = "demo.circle") class Circle {
          double radius;
          static void describeIO(Describer<Circle> io) {
            io.float64("radius", c -> c.radius, (c, v) -> c.radius = v);
          }
        }
        """);
  }

  @CanIgnoreReturnValue
  private Path document(String members) throws IOException {
    return Files.writeString(
        folder.resolve("in.json"),
        "{\"identification\": \"demo\", \"content\": [{\"@class\": \"demo.circle\", %s}]}"
            .formatted(members));
  }

  private static JsonNode json(String text) {
    return JsonMapper.shared().readTree(text);
  }

  @Test
  void checkingUsesThePluginsThatAreThere() throws IOException {
    Path file = document("\"radius\": 2");
    assertThat(tenon("--plugins", plugins, "doc", "check", file))
        .isEqualTo(new Outcome(0, file + ": a valid document demo\n", ""));

    document("\"radius\": \"big\"");
    Outcome wrong = tenon("--plugins", plugins, "doc", "check", file);
    assertThat(wrong.code()).isEqualTo(1);
    assertThat(wrong.err()).contains("in.json:1:", "content[0].radius", "\"big\"");

    Outcome without = tenon("--plugins", folder, "doc", "check", file);
    assertThat(without.out()).endsWith("with 1 warning\n");
    assertThat(without.err()).contains("warning", "demo.circle");
  }

  @Test
  void convertingKeepsEveryValue() throws IOException {
    Path file = document("\"radius\": 2.5, \"näme\": [9007199254740993, null]");
    JsonNode original = json(Files.readString(file));

    for (String format : new String[] {"binary", "compressed", "json"}) {
      Path out = folder.resolve(format);
      assertThat(tenon("doc", "convert", file, out, "--to", format))
          .isEqualTo(new Outcome(0, "", ""));
      assertThat(json(tenon("doc", "show", out).out())).isEqualTo(original);
    }
    assertThat(tenon("doc", "convert", folder.resolve("binary"), folder.resolve("x.json")).code())
        .isZero();
    assertThat(json(Files.readString(folder.resolve("x.json")))).isEqualTo(original);
  }

  @Test
  void cinema4dsSpellingGoesToBinaryAndBack() throws IOException {
    String text = "{\"identification\": \"demo\", \"content\": {\"size\": 3}}";
    Path file = Files.writeString(folder.resolve("in.json"), text);

    assertThat(tenon("doc", "convert", file, folder.resolve("x.tnb")).code()).isZero();
    Outcome back = tenon("doc", "convert", folder.resolve("x.tnb"), file, "--to", "cinema4d");

    assertThat(back).isEqualTo(new Outcome(0, "", ""));
    assertThat(Files.readString(file)).startsWith("\uFEFF");
    assertThat(JsonMapper.shared().readTree(file)).isEqualTo(json(text));
  }

  @Test
  void badInputTouchesNoOutput() throws IOException {
    Path out = Files.writeString(folder.resolve("out.tnb"), "precious");
    Path file = document("\"radius\": ");

    assertThat(tenon("doc", "convert", file, out).code()).isEqualTo(1);
    assertThat(tenon("doc", "convert", folder.resolve("absent"), out).err())
        .contains("no such file");
    assertThat(tenon("doc", "convert", file, out, "--to", "xml").code()).isEqualTo(2);
    assertThat(tenon("doc", "convert", file, folder.resolve("out.xml")).code()).isEqualTo(2);

    assertThat(out).hasContent("precious");
  }

  @Test
  void aSchemaDescribesAClass() throws IOException {
    assertThat(
            json(tenon("--plugins", plugins, "doc", "schema", "demo.circle").out())
                .findValue("radius"))
        .isNotNull();
    assertThat(tenon("--plugins", plugins, "doc", "schema", "demo.circl").code()).isEqualTo(1);
  }
}
