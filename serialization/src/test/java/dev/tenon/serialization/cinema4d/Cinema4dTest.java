package dev.tenon.serialization.cinema4d;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.UnsupportedArgumentError;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataDictionary;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Key;
import dev.tenon.kernel.data.TimeValue;
import dev.tenon.kernel.data.Tuple;
import dev.tenon.kernel.data.Vector;
import dev.tenon.serialization.Format;
import dev.tenon.serialization.Input;
import dev.tenon.serialization.RawDocument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class Cinema4dTest {
  private static final Id KIND = Id.of("test.presets");
  private static final String SAMPLE =
      """
      {"identification": "test.presets", "content": {
        "_count": 2, "_odd": [null, 1e400],
        "_presets": ["warm", {
          "referenceClassType": "test.class.preset", "_parent": {},
          "_values": {"referenceIndex": 3, "referenceDataType": "net.maxon.interface.datadictionary-C", "_impl": {
            "_mode": 1, "_keyType": "net.maxon.datatype.internedid", "_fastData": [
              "tint", {"dataType": "net.maxon.parametrictype.col<4,float64>", "content": {"r": 0.10000000000000001, "g": 0.5, "b": 0.0, "a": 1.0}},
              "kind", {"dataType": "net.maxon.datatype.internedid", "content": "lamp"},
              "size", {"dataType": "int32", "content": 7},
              "menu", {"dataType": "(net.maxon.datatype.id,net.maxon.datatype.data)", "isArray": true, "content": [
                {"_0": "on", "_1": {"dataType": "bool", "content": true}}]},
              "none", {"dataType": "net.maxon.datatype.internedid", "isArray": true, "content": []},
              "own", {"dataType": "test.datatype.own", "content": {"_n": 1.5}}]}},
          "_mixed": {"referenceDataType": "net.maxon.interface.datadictionary-C", "_impl": {"_mode": 2, "_data": [
            {"dataType": "int64", "content": 1}, {"dataType": "net.maxon.interface.cstring-C", "content": "one"}]}},
          "_future": {"referenceDataType": "net.maxon.interface.datadictionary-C", "_impl": {"_mode": 9}}}]}}
      """;

  private static JsonNode tree(byte[] json) {
    return JsonMapper.shared().readTree(json);
  }

  private static Cinema4dDocument sample() {
    return Cinema4dDocument.read(Input.of(SAMPLE.getBytes(UTF_8)), KIND).orThrow();
  }

  private static Struct preset(Cinema4dDocument document) {
    return document
        .content()
        .getMap("_presets")
        .orThrow()
        .asMap()
        .get(Data.of("warm"))
        .get(Struct.TYPE)
        .orThrow();
  }

  private static <T> Key<T> key(String name, DataType<T> type) {
    return Key.of(Id.of(name), type);
  }

  @Test
  void readsTypedValues() {
    Struct preset = preset(sample());
    DataDictionary values = preset.get("_values", DataType.DICTIONARY).orThrow();
    assertThat(values.get(key("tint", DataType.COLOR)).orThrow()).isEqualTo(new Color(0.1, 0.5, 0));
    assertThat(values.get(key("kind", DataType.ID)).orThrow()).isEqualTo(Id.of("lamp"));
    assertThat(values.get(key("size", DataType.INT32)).orThrow()).isEqualTo(7);
    assertThat(values.get(key("menu", DataType.LIST)).orThrow())
        .containsExactly(Data.of(DataType.TUPLE, Tuple.of(Data.of(Id.of("on")), Data.of(true))));
    assertThat(values.get(key("own", Struct.TYPE)).orThrow().members())
        .containsKeys("dataType", "content");
    assertThat(preset.get("_mixed", DataType.DICTIONARY).orThrow().asMap())
        .containsEntry(Data.of(1), Data.of("one"));
    assertThat(preset.get("_future", Struct.TYPE).isOk()).isTrue();
  }

  @Test
  void anEditChangesOnlyWhatWasEditedAndKeepsItsType() {
    Cinema4dDocument document = sample();
    DataDictionary values =
        preset(document)
            .get("_values", DataType.DICTIONARY)
            .orThrow()
            .with(key("kind", DataType.ID), Id.of("spot"))
            .with(key("tint", DataType.COLOR), new Color(0.1, 0.75, 0));
    Struct preset = preset(document).with("_values", DataType.DICTIONARY, values);
    DataDictionary presets =
        DataDictionary.builder().put(Data.of("warm"), Data.of(Struct.TYPE, preset)).build();
    byte[] edited =
        document.withContent(document.content().withMap("_presets", presets)).toBytes().orThrow();
    assertThat(tree(edited))
        .isEqualTo(tree(SAMPLE.replace("lamp", "spot").replace("0.5", "0.75").getBytes(UTF_8)));
  }

  @Test
  void writesNewValuesInItsSpelling(@TempDir Path folder) {
    DataDictionary values =
        DataDictionary.of(
                key("pair", DataType.TUPLE),
                Tuple.of(Data.of("a"), Data.of(DataType.COLOR, Color.WHITE)))
            .with(key("list", DataType.LIST), List.of(Data.of(1), Data.of(2.0)))
            .with(key("empty", DataType.DICTIONARY), DataDictionary.empty())
            .with(key("at", DataType.VECTOR), new Vector(1, 2, 3));
    Struct content = new Struct(Map.of()).with("_values", DataType.DICTIONARY, values);
    Path file = folder.resolve("new.json");
    Cinema4dDocument.of(KIND, content).write(file).orThrow();
    assertThat(file)
        .content(UTF_8)
        .startsWith(
            "\ufeff{\n\t\"identification\": \"test.presets\",\n\t\"content\": {\n\t\t\"_values\": {\n")
        .contains("\"(net.maxon.interface.string-C,net.maxon.parametrictype.col<3,float64>)\"");
    assertThat(Cinema4dDocument.read(Input.of(file), KIND).orThrow().content()).isEqualTo(content);
  }

  @Test
  void refusesWhatItCannotSpell() {
    Struct timed = new Struct(Map.of("_at", Data.of(DataType.TIME, TimeValue.ZERO)));
    assertThat(Cinema4dDocument.of(KIND, timed).toBytes().error())
        .isInstanceOf(UnsupportedArgumentError.class);
    byte[] tenon = "{\"identification\":\"a\",\"content\":[{\"@class\":\"b\"}]}".getBytes(UTF_8);
    assertThat(
            Cinema4dDocument.convert(RawDocument.read(Input.of(tenon)).orThrow()).error().message())
        .startsWith("content[0].@class: Cinema 4D has no known spelling for this key");
  }

  @Test
  void theSampleSurvivesEveryRoute() {
    assertSurvives(SAMPLE.getBytes(UTF_8));
  }

  @TestFactory
  @EnabledIfEnvironmentVariable(named = "TENON_CINEMA4D_FILES", matches = ".+")
  List<DynamicTest> filesFromCinema4dSurviveEveryRoute() throws IOException {
    try (Stream<Path> folder = Files.list(Path.of(System.getenv("TENON_CINEMA4D_FILES")))) {
      List<Path> files = folder.filter(file -> file.toString().endsWith(".json")).sorted().toList();
      assertThat(files).isNotEmpty();
      return files.stream()
          .map(
              file ->
                  DynamicTest.dynamicTest(
                      file.getFileName().toString(),
                      () -> assertSurvives(Files.readAllBytes(file))))
          .toList();
    }
  }

  private static void assertSurvives(byte[] original) {
    RawDocument raw = RawDocument.read(Input.of(original)).orThrow();
    Input binary = Input.of(raw.toBytes(Format.BINARY).orThrow());
    assertThat(tree(Cinema4dDocument.convert(RawDocument.read(binary).orThrow()).orThrow()))
        .isEqualTo(tree(original));
    Cinema4dDocument typed = Cinema4dDocument.read(binary, raw.identification()).orThrow();
    assertThat(tree(typed.toBytes().orThrow())).isEqualTo(tree(original));
    // The values of a second read are equal but not the same, so each is encoded anew.
    Struct equal = Cinema4dDocument.read(binary, raw.identification()).orThrow().content();
    assertThat(tree(typed.withContent(equal).toBytes().orThrow())).isEqualTo(tree(original));
  }
}
