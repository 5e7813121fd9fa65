package dev.tenon.console;

import static dev.tenon.console.Page.each;
import static dev.tenon.console.Page.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.jobs.Job;
import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Lifetime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class DocumentsTest extends ConsoleFixture {
  private JsonNode rows(int from, int count, String selected, String... expanded) {
    return page.post(
        "document/rows",
        "document",
        0,
        "from",
        from,
        "count",
        count,
        "selected",
        selected,
        "expanded",
        List.of(expanded));
  }

  private List<String> lamps() {
    return each(rows(0, 99, "", "", "lamps").get("rows"), "summary").stream().skip(4).toList();
  }

  private boolean isUnsaved() {
    return page.document().get("isUnsaved").asBoolean();
  }

  private JsonNode save(boolean overwrite) {
    return page.post("document/save", "document", 0, "overwrite", overwrite);
  }

  @Test
  void aFormIsMadeFromTheDescription() {
    JsonNode fields = page.form("").get("fields");
    assertThat(each(fields, "widget"))
        .containsExactly("text", "number", "choice", "color", "object", "secret", "map", "list");
    assertThat(fields.get(1).toString())
        .contains(
            "\"label\":\"Height\"",
            "\"help\":\"Up to the ceiling\"",
            "\"unit\":\"m\"",
            "\"min\":2.0,\"max\":5.0,\"step\":0.1",
            "\"text\":\"2.5\"");
    assertThat(fields.at("/2/choices").toString()).isEqualTo("[\"CALM\",\"VERY_BRIGHT\"]");
    JsonNode spot = page.form("lamps[1]");
    assertThat(each(spot.get("fields"), "component"))
        .containsExactly("com.example.bulb", "com.example.spot");
    assertThat(each(spot.get("templates"), "variant"))
        .containsExactly("com.example.bulb", "com.example.spot");
  }

  @Test
  void aBadValueIsExplainedAndChangesNothing() {
    assertThat(page.tryEdit("set", "path", "height", "text", "7"))
        .isEqualTo("height: expected a number from 2 to 5, found 7.0");
    assertThat(page.text("height")).isEqualTo("2.5");
    assertThat(isUnsaved()).isFalse();
  }

  @Test
  void undoAndRedoKnowWhichStateWasSaved() {
    page.set("mood", "VERY_BRIGHT");
    assertThat(console.unsavedFiles()).containsExactly(file);
    page.edit("undo");
    assertThat(isUnsaved()).isFalse();
    page.edit("redo");
    assertThat(failureOf(save(false))).isEmpty();
    assertThat(isUnsaved()).isFalse();
    page.edit("undo");
    page.set("height", "3");
    assertThat(isUnsaved()).isTrue();
  }

  @Test
  void aGestureIsOneStepEvenIfPartOfItIsRefused() {
    page.set("title", "attic");
    for (String height : List.of("3", "2.5", "4", "9")) {
      assertThat(page.tryEdit("set", "path", "height", "text", height, "gesture", "drag").isEmpty())
          .isEqualTo(!height.equals("9"));
    }
    assertThat(page.text("height")).isEqualTo("4.0");
    page.edit("set", "path", "height", "text", "5", "gesture", "drag");
    page.edit("undo");
    assertThat(List.of(page.text("title"), page.text("height"))).containsExactly("attic", "2.5");
  }

  @Test
  void anEditFromAPageThatIsBehindIsRefused() {
    page.edit("remove", "path", "lamps[0]");
    JsonNode answer =
        page.post(
            "document/edit", "document", 0, "steps", 0, "action", "remove", "path", "lamps[0]");
    assertThat(answer.get("isConflict").asBoolean()).isTrue();
    assertThat(lamps()).containsExactly("spot", "laser");
  }

  @Test
  void elementsAreAddedDuplicatedMovedAndDeleted() {
    page.edit(
        "insert",
        "path",
        "lamps",
        "index",
        3,
        "text",
        page.form("lamps").at("/elementTemplates/1/text"));
    page.edit("duplicate", "path", "lamps[2]");
    page.edit("move", "path", "lamps[0]", "index", 4);
    page.edit("remove", "path", "lamps[0]");
    assertThat(lamps()).containsExactly("laser", "laser", "spot", "bulb");
  }

  @Test
  void aNewEntryDoesNotReplaceAnOldOne() {
    assertThat(page.tryEdit("put", "path", "stock[\"a.b\"]", "text", "0"))
        .isEqualTo("there is an entry with this key already");
    page.edit("put", "path", "stock[\"c\"]", "text", "2");
    assertThat(List.of(page.text("stock[\"a.b\"]"), page.text("stock.c")))
        .containsExactly("1", "2");
  }

  @Test
  void anOptionalObjectIsClearedAndMadeAgain() {
    page.edit("clear", "path", "owner");
    JsonNode unset = page.form("owner");
    assertThat(unset.get("widget").asString()).isEqualTo("unset");
    page.set("owner", unset.at("/templates/0/text").asString());
    assertThat(page.text("owner.user")).isEmpty();
  }

  @Test
  void placeholdersAndUnknownMembersAreShownAndSaved() throws IOException {
    assertThat(page.form("lamps[0]").get("unknown").toString()).isEqualTo("[\"brand\"]");
    assertThat(page.form("lamps[2]").toString())
        .contains("\"widget\":\"placeholder\"", "\"variant\":\"com.example.laser\"");
    page.set("lamps[0].watts", "75");
    assertThat(failureOf(save(false))).isEmpty();
    assertThat(Files.readString(file))
        .contains("\"watts\": 75", "\"brand\": \"secret-3\"", "com.example.laser", "secret-4");
  }

  @Test
  void secretsAreNeverSent() throws IOException {
    page.set("owner.password", "secret-5");
    List<Object> answers =
        new ArrayList<>(
            List.of(page.document(), rows(0, 99, "guests", "", "lamps", "owner", "guests")));
    Stream.of(
            "",
            "owner",
            "owner.password",
            "guests",
            "guests[0]",
            "lamps[0]",
            "lamps[0].brand",
            "lamps[2]",
            "lamps[2].code")
        .forEach(path -> answers.add(page.form(path)));
    assertThat(answers.toString()).contains("ada").doesNotContain("secret-");
    assertThat(failureOf(save(false))).isEmpty();
    assertThat(Files.readString(file)).contains("secret-2", "secret-5");
  }

  @Test
  void aSaveNoticesThatTheFileHasChanged() throws IOException {
    page.set("title", "attic");
    FileTime before = Files.getLastModifiedTime(file);
    String other = ROOM.replace("hall", "barn");
    Files.setLastModifiedTime(Files.writeString(file, other), before);
    assertThat(failureOf(save(false)))
        .isEqualTo(file + " has changed on disk since the console last read or saved it");
    assertThat(file).hasContent(other);
    assertThat(isUnsaved()).isTrue();
    assertThat(failureOf(save(true))).isEmpty();
    assertThat(failureOf(save(false))).isEmpty();
    assertThat(Files.readString(file)).contains("attic");
  }

  private boolean hasChangedOnDisk() {
    return page.get("document/file?document=0").get("hasChanged").asBoolean();
  }

  private String load(Object steps) {
    return failureOf(page.post("document/load", "document", 0, "steps", steps));
  }

  @Test
  void aSaveAsksOnceBeforeItDropsCommentsEvenAfterAReload() throws IOException {
    String commented = "// For the guests\n" + ROOM;
    Files.writeString(file, commented);
    assertThat(load(0)).isEmpty();
    page.set("title", "attic");
    assertThat(change("reload").get("leaks")).isEmpty();

    assertThat(failureOf(save(false)))
        .isEqualTo(file + " has comments, which a save does not keep");
    assertThat(file).hasContent(commented);
    assertThat(failureOf(save(true))).isEmpty();
    assertThat(failureOf(save(false))).isEmpty();
  }

  @Test
  void aChangedFileIsNoticedAndLoaded() throws IOException {
    page.set("title", "attic");
    assertThat(hasChangedOnDisk()).isFalse();
    Files.writeString(file, "{");
    assertThat(load(1)).contains("room.json");
    Files.writeString(file, ROOM.replace("hall", "cellar"));
    assertThat(hasChangedOnDisk()).isTrue();
    assertThat(load(0)).contains("edited elsewhere");
    assertThat(page.text("title")).isEqualTo("attic");

    assertThat(load(1)).isEmpty();
    assertThat(page.text("title")).isEqualTo("cellar");
    assertThat(List.of(hasChangedOnDisk(), isUnsaved())).containsOnly(false);
    assertThat(page.document().get("undo").asString()).isEmpty();
    page.set("height", "3");
    assertThat(change("reload").get("leaks")).isEmpty();
    assertThat(failureOf(save(false))).isEmpty();
    assertThat(hasChangedOnDisk()).isFalse();
    assertThat(Files.readString(file)).contains("cellar", "\"height\": 3.0");
  }

  @Test
  void numbersAreTakenAsPeopleTypeThem() {
    Map.of(".35e1", "3.5", "4.", "4.0", "+5", "5.0", " 03.25 ", "3.25")
        .forEach(
            (typed, stored) -> {
              page.set("height", typed);
              assertThat(page.text("height")).isEqualTo(stored);
            });
    page.set("title", "+5");
    assertThat(page.text("title")).isEqualTo("+5");
    assertThat(page.tryEdit("set", "path", "height", "text", "2,5"))
        .isEqualTo("height: expected a number with a decimal point and no comma, found 2,5");
    assertThat(page.tryEdit("set", "path", "wall", "text", "[1,\"0,5\",0]"))
        .isEqualTo("wall: expected a number with a decimal point and no comma, found 0,5");
    assertThat(page.tryEdit("set", "path", "lamps[0].watts", "text", "-.5"))
        .isEqualTo("lamps[0].watts: expected a whole number, found -.5");
  }

  @Test
  void aKeyIsRenamedInOneStep() {
    assertThat(page.tryEdit("put", "path", "stock.taken", "text", "2")).isEmpty();
    String entry = "stock[\"a.b\"]";
    assertThat(page.tryEdit("rename", "path", entry, "target", "stock.taken"))
        .isEqualTo("there is an entry with this key already");
    assertThat(page.tryEdit("rename", "path", entry, "target", "stock.free")).isEmpty();
    assertThat(page.text("stock.free")).isEqualTo("1");
    assertThat(page.form("stock").get("size").asInt()).isEqualTo(2);
    assertThat(page.tryEdit("undo")).isEmpty();
    assertThat(page.text(entry)).isEqualTo("1");
    assertThat(failureOf(page.form("stock.free"))).isNotEmpty();
  }

  @Test
  void aSecretTellsOnlyWhetherItIsSet() {
    assertThat(page.form("owner.password").get("isSet").asBoolean()).isTrue();
    page.set("owner.password", "");
    assertThat(page.form("owner.password").get("isSet").asBoolean()).isFalse();
  }

  @Test
  void aCountDoesNotLookLikeAValue() {
    assertThat(each(rows(2, 2, "", "").get("rows"), "summary"))
        .containsExactly("1 item", "3 items");
  }

  @Test
  void aFailedSaveKeepsTheEdits() throws IOException {
    page.set("title", "attic");
    Files.delete(file);
    Files.createDirectory(file);
    assertThat(failureOf(save(false))).contains("is a folder, not a file");
    assertThat(isUnsaved()).isTrue();
  }

  @Test
  void onlyTheRowsThatAreAskedForAreSent() throws IOException {
    open(
        ROOM.replace(
            "\"lamps\": [",
            "\"lamps\": [" + "{\"@class\": \"com.example.bulb\"},".repeat(100_000)));
    JsonNode window =
        rows(100_004, 10, "lamps[100001]", "", "stock", "lamps", "lamps[999999]", "gone");
    assertThat(window.get("total").asInt()).isEqualTo(100_008);
    assertThat(each(window.get("rows"), "path"))
        .containsExactly("lamps[99999]", "lamps[100000]", "lamps[100001]", "lamps[100002]");
    assertThat(window.at("/selected/number").asInt()).isEqualTo(100_006);
    assertThat(each(rows(0, 6, "", "", "stock", "lamps").get("rows"), "path"))
        .containsExactly("", "owner", "stock", "stock[\"a.b\"]", "lamps", "lamps[0]");
  }

  @Test
  void aPreviewFollowsTheEditsAndExplainsItsFailure() {
    drawUntil("done");
    assertThat(picture()).isEqualTo("hall 40x30");
    page.set("title", "broken");
    assertThat(drawUntil("failed").get("error").asString()).contains("this room cannot be drawn");
    page.set("title", "attic");
    drawUntil("done");
    assertThat(picture()).isEqualTo("attic 40x30");
  }

  @Test
  void anEditCancelsTheDrawingThatItOutdates() {
    page.set("title", "endless");
    drawUntil(preview -> preview.get("pictures").asInt() == 1);
    Job<?> drawing =
        Jobs.unfinished(Lifetime.root()).stream()
            .filter(job -> job.name().equals("preview"))
            .findFirst()
            .orElseThrow();
    assertThat(drawing.owner().name()).isEqualTo(ROOMS.toString());
    page.set("title", "attic");
    assertThat(drawing.getResult().error()).isInstanceOf(CancelledError.class);
    assertThat(page.document().at("/preview/state").asString()).isEqualTo("outdated");
  }
}
