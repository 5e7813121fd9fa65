package dev.tenon.serialization;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Id;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Vector;
import dev.tenon.registries.DataTypes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What a {@link Parameter} tells a form: texts, stored types, variants and templates. */
class FormParametersTest {
  record Login(String user, @Param(secret = true) String password) {}

  record Plain(String word) {}

  sealed interface Figure {}

  record Circle(@Param(min = 2) double radius, @Param(defaultValue = "red") String tint)
      implements Figure {}

  enum Dot implements Figure {
    SMALL
  }

  record Group(Figure first, Vector at, List<String> tags, boolean on) implements Figure {}

  @SuppressWarnings("ArrayRecordComponent") // No sheets are compared.
  record Sheet(
      Optional<Figure> figure,
      int[] counts,
      Map<String, Duration> pauses,
      Optional<Integer> limit,
      String title) {}

  record Holder(Set<Login> logins, Data data, Optional<Login> login, Set<Plain> plain) {}

  private static Parameter find(Object value, String path) {
    return Parameters.at(value, path).orThrow();
  }

  private static Sheet emptySheet() {
    return new Sheet(Optional.empty(), new int[] {1, 2}, Map.of(), Optional.of(3), "a \"b\"");
  }

  @Test
  void aTextIsWhatSetTextTakes() {
    assertThat(
            Parameters.of(emptySheet()).orThrow().stream()
                .map(each -> each.text().orElseThrow().strip()))
        .containsExactly("", "[1,2]", "{}", "3", "a \"b\"");
  }

  @Test
  void aValueWithASecretAnywhereWithinHasNoText() {
    Login login = new Login("ada", "hidden");
    DataType<Login> type = DataType.of(Id.of("test.form.login"), Login.class);
    Registration registered = DataTypes.register(type).orThrow();
    try {
      Holder holder =
          new Holder(
              Set.of(login), Data.of(type, login), Optional.of(login), Set.of(new Plain("a")));
      for (String path : List.of("", "logins", "data", "login", "login.password")) {
        assertThat(find(holder, path).text()).as(path).isEmpty();
      }
      assertThat(find(holder, "login.user").text()).hasValue("ada");
      assertThat(find(holder, "plain").text().orElseThrow()).contains("\"word\"");
    } finally {
      registered.close();
    }
  }

  @Test
  void aValueWithUnknownDataHasNoText() {
    byte[] json =
        "{\"identification\": \"a\", \"content\": {\"word\": \"a\", \"key\": \"hidden\"}}"
            .getBytes(UTF_8);
    assertThat(
            find(Documents.read(Input.of(json), Id.of("a"), Plain.class).orThrow().content(), "")
                .text())
        .isEmpty();
  }

  @Test
  void theStoredPartIsOutOfItsOptional() {
    Parameter limit = find(emptySheet(), "limit");
    assertThat(limit.isOptional()).isTrue();
    assertThat(limit.stored().value()).isEqualTo(3);
    assertThat(find(emptySheet(), "figure").stored().type()).isEqualTo(Figure.class);
    assertThat(find(emptySheet(), "counts").stored().value()).isEqualTo(List.of(1, 2));
  }

  @Test
  void everyTemplateCanBeSet() {
    Editor<Sheet> editor = Editor.of(Document.of(Id.of("sheet"), emptySheet()));
    Map<String, String> templates = editor.parameter("figure").orThrow().templates();
    assertThat(templates).hasSize(3);
    templates.forEach(
        (variant, text) -> {
          editor.setText("figure", text).orThrow();
          assertThat(editor.parameter("figure").orThrow().variant()).hasValue(variant);
        });
    assertThat(editor.get("figure.first", Circle.class).orThrow()).isEqualTo(new Circle(2, "red"));
  }

  @Test
  void onlyListsAndMapsHaveNewElements() {
    assertThat(find(emptySheet(), "counts").newElement().orElseThrow().templates())
        .isEqualTo(Map.of("", "0"));
    assertThat(find(emptySheet(), "pauses").newElement().orElseThrow().templates())
        .isEqualTo(Map.of("", "PT0S"));
    assertThat(find(emptySheet(), "title").newElement()).isEmpty();
  }
}
