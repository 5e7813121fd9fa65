package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static dev.tenon.serialization.Trips.document;
import static dev.tenon.serialization.Trips.read;
import static dev.tenon.serialization.Trips.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.data.Vector;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class JsonAsPeopleSaveItTest {
  @NullMarked
  record Item(String name, int count, double size, Vector at) {}

  private static final Item ITEM =
      new Item("Gr\u00fc\u00df \ud83d\ude00", 100, 1.5, new Vector(1, 2, 3));
  private static final String CLEAN =
      new String(Document.of(KIND, ITEM).toBytes(Format.JSON).orThrow(), UTF_8);

  private static Result<Item> load(byte[] bytes) {
    return Documents.read(Input.of(bytes).withName("a.json"), KIND, Item.class)
        .map(Document::content);
  }

  private static Result<Item> load(String text) {
    return load(text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryUnicodeEncodingWithAndWithoutAByteOrderMark(String charset) {
    assertThat(load(CLEAN.getBytes(Charset.forName(charset))).orThrow()).isEqualTo(ITEM);
    assertThat(load(("\ufeff" + CLEAN).getBytes(Charset.forName(charset))).orThrow())
        .isEqualTo(ITEM);
  }

  @Test
  void readsOtherLineEndsCommentsAndTrailingCommas() {
    for (String text :
        List.of(
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", " // a \"note\"\r"),
            CLEAN.replace(":", " /* c */ : /** d **/\t").replace(",", "/**/,"),
            CLEAN.replace("3.0]", "3.0,],").replace("  }", "  },"),
            CLEAN.replace("\"name\"", "\"\\u006eame\""))) {
      assertThat(load(text).orThrow()).isEqualTo(ITEM);
    }
  }

  @Test
  void aCommentInAnyPlaceGivesANoticeAndOneInAStringDoesNot() {
    String json =
        "{`'identification'`:`'test'`,`'content'`:`{`'extra'`:`[`1`,`{`}`]`,`'value'`:`3`,'back':null}`}`";
    for (int at = json.indexOf('`'); at >= 0; at = json.indexOf('`', at + 1)) {
      String commented = json.substring(0, at) + "/**/" + json.substring(at + 1);
      Document<Link> document =
          Documents.read(text(commented.replace("`", "")), KIND, Link.class).orThrow();

      assertThat(document.previewSave().orThrow())
          .as(commented)
          .extracting(SaveNotice::kind)
          .containsExactly(SaveNotice.Kind.COMMENTS);
      assertThat(document.refusing(SaveNotice.Kind.COMMENTS).toBytes(Format.JSON).error().message())
          .isEqualTo("the comments of the file that was read are left out");
    }
    Input plain = text(json.replace("`", "").replace("extra", "/**/"));
    assertThat(Documents.read(plain, KIND, Link.class).orThrow().previewSave().orThrow()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"100.0", "1e2", "1E+2", "1000e-1", "0.1e3", "100.000000000000000000000000"})
  void readsAWholeNumberInAnySpelling(String hundred) {
    assertThat(load(CLEAN.replace("100", hundred)).orThrow()).isEqualTo(ITEM);
  }

  @Test
  void readsTheContentBeforeTheIdentificationAndEscapedReservedKeys() {
    Input input =
        text("{'content':[{'\\u0040id':1,'value':3},{'\\u0040ref':1}],'identification':'test'}");
    List<Link> links =
        Documents.read(input, KIND, ValueType.of(Link.class).list()).orThrow().content();
    assertThat(links.get(1)).isSameAs(links.get(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1.5    | 1,5      | 6:14 content: a number has a decimal comma: write a point, as in 1.5
          1.5    | "1,5"    | 6:13 content.size: expected a number, found "1,5": write it without quotes, and with no decimal comma
          2.0    | 2,5      | 7:11 content.at: expected a vector, [x, y, z], found 4 numbers (write 1.5, with no decimal comma)
          1.5    | NaN      | 6:13 content.size: expected a value, found 'NaN': put it in quotes, as "NaN", "Infinity" or "-Infinity"
          1.5    | 1e999    | 6:13 content.size: the number 1e999 does not fit a float64
          1.5    | 1.       | 6:15 content.size: expected a digit, found ','
          100    | 0100     | 5:14 content.count: a number starts with a needless 0: remove it
          100    | 1e999999999999 | 5:14 content.count: expected a whole number from -2147483648 to 2147483647, found 1e999999999999
          100,   | 100      | 6:5 content: expected ',' or '}', found '"'
          100,   | 100,,    | 5:18 content: expected a key in double quotes, found ','
          100,   | 1, "count": 2, | 5:26 content.count: the key "count" appears twice: remove one of them
          "size" | 'size'   | 6:5 content: expected a key in double quotes, found ''': use straight double quotes
          "size" | size     | 6:5 content: expected a key in double quotes, found 'size'
          "size" | /*       | 6:5 content: this comment is never closed: end it with */
          "content" | "contents" | 1:1: not a document: expected an object with "identification" and "content" (is "contents" misspelt?)
          """)
  void namesTheCauseAndThePlace(String right, String wrong, String message) {
    assertThat(load(CLEAN.replace(right, wrong)).error().message()).isEqualTo("a.json:" + message);
  }

  @Test
  void refusesALegacyCodePage() {
    assertThat(load(CLEAN.getBytes(Charset.forName("windows-1252"))).error().message())
        .isEqualTo(
            "a.json:4:16 content.name: the byte 0xFC is not UTF-8; the file seems to be in a legacy code page: save it as UTF-8");
  }

  @Test
  void refusesTextAfterTheEndAndNothingAtAll() {
    assertThat(load(CLEAN + CLEAN).error().message())
        .isEqualTo("a.json:10:1: text after the end of the document: remove it");
    assertThat(load("").error().message()).isEqualTo("a.json:1:1: the document is empty");
    assertThat(load("```json\n" + CLEAN + "```").error().message())
        .endsWith("remove the Markdown fence around the document");
    assertThat(load("[]").error().message()).contains("not a document");
  }

  @Test
  void countsLinesAndColumnsInCharactersWhateverTheEncoding() {
    String broken =
        "\ufeff"
            + CLEAN.replace("\",\n    \"count\": 100", "\", \"count\": true").replace("\n", "\r\n");
    assertThat(load(broken.getBytes(Charset.forName("UTF-16LE"))).error().message())
        .startsWith("a.json:4:32 content.count: ");
  }

  @Test
  void messagesCarryNoControlCharactersFromTheFile() {
    assertThat(load(CLEAN.replace("100", "\"\\u001b[2J\"")).error().message())
        .endsWith("found \"\\u001b[2J\"");
  }

  @Test
  void stopsAfterAHundredFaults() {
    BaseError error =
        Documents.read(
                document("[" + "{'value':[]},".repeat(5000) + "]"),
                KIND,
                ValueType.of(Link.class).list())
            .error();
    assertThat(error.nested()).hasSize(101);
    assertThat(error.nested().get(100).message())
        .isEqualTo("a.json: there are more faults; these are the first 100");
  }

  @Test
  void parsesDecimalsExactlyAsTheJdkDoes() {
    Random random = new Random(3);
    List<String> texts =
        new ArrayList<>(
            List.of("9007199254740993.0", "9007199254740993.1", "0.5", "9223372036854775807.5"));
    for (int i = 0; i < 30_000; i++) {
      BigDecimal any =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(14), random.nextInt(21));
      double near = any.doubleValue();
      BigDecimal halfway =
          new BigDecimal(near).add(new BigDecimal(Math.nextUp(near))).divide(BigDecimal.valueOf(2));
      texts.add(any.toPlainString());
      texts.add(halfway.round(new MathContext(19)).toPlainString());
    }
    double[] expected = texts.stream().mapToDouble(Double::parseDouble).toArray();
    assertThat(read("[" + String.join(",", texts) + "]", double[].class).content())
        .isEqualTo(expected);
  }

  @Test
  void agreesWithJacksonOnWhatIsJsonAndWhatItMeans() {
    JsonMapper jackson =
        JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();
    String sample =
        "{\"a\": [1, -2.5e3, true, false, null, \"x\\n\\u00e9\"], \"b\": {\"c\": [], \"d\": {}}, /* n */ \"e\": 0.25}";
    String alphabet = "{}[]\",:\\/*-+.eE01a \n";
    Random random = new Random(4);
    int accepted = 0;
    for (int i = 0; i < 4000; i++) {
      int at = random.nextInt(sample.length());
      String insert =
          random.nextBoolean()
              ? ""
              : String.valueOf(alphabet.charAt(random.nextInt(alphabet.length())));
      String text =
          "{\"identification\":\"test\",\"content\":"
              + sample.substring(0, at)
              + insert
              + sample.substring(at + random.nextInt(2))
              + "}";
      Result<JsonNode> theirs = Result.attempt(() -> jackson.readTree(text).get("content"));
      Result<JsonNode> ours =
          Documents.read(Input.of(text.getBytes(UTF_8)), KIND, JacksonTypes.node())
              .map(Document::content);
      assertThat(ours.isOk()).as(text).isEqualTo(theirs.isOk());
      if (ours.isOk()) {
        // Jackson makes a double of 0.250, where Tenon keeps the scale.
        assertThat(jackson.readTree(ours.orThrow().toString()))
            .as(text)
            .isEqualTo(jackson.readTree(theirs.orThrow().toString()));
        accepted++;
      }
    }
    assertThat(accepted).isBetween(1000, 3000);
  }
}
