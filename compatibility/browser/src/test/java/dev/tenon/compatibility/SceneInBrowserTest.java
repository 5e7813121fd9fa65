package dev.tenon.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Uses {@code tenon console} on the example's scene, as a person would. */
class SceneInBrowserTest extends BrowserFixture {
  private static final Path INSTALLATION = Path.of(System.getProperty("tenon.installation"));

  @TempDir Path folder;
  private Path file;
  private Path plugins;
  private String scene;
  private Process console;

  @BeforeEach
  void copyTheExample() throws IOException {
    file = folder.resolve("scene.json");
    scene =
        Files.readString(INSTALLATION.resolve("examples/scene.json"))
            .replace("\"width\": 960", "\"width\": 240")
            .replace("\"height\": 480", "\"height\": 120")
            .replace("\"samples\": 20", "\"samples\": 2");
    plugins = Files.createDirectory(folder.resolve("plugins"));
    try (Stream<Path> jars = Files.list(INSTALLATION.resolve("plugins"))) {
      for (Path jar : jars.toList()) {
        Files.copy(jar, plugins.resolve(jar.getFileName()));
      }
    }
  }

  private void start() throws IOException {
    Files.writeString(file, scene);
    String tenon = INSTALLATION.resolve("bin/tenon").toString();
    console =
        new ProcessBuilder(
                tenon, "--plugins", "plugins", "--settings", "settings", "console", "scene.json")
            .directory(folder.toFile())
            .redirectError(folder.resolve("err.txt").toFile())
            .start();
    String address = console.inputReader(UTF_8).readLine();
    assertThat(address).as(Files.readString(folder.resolve("err.txt"))).isNotNull();
    visit(address);
    expand("objects");
  }

  @AfterEach
  void stop() throws InterruptedException {
    try {
      leave();
    } finally {
      console.destroy();
      console.waitFor();
    }
  }

  private Locator picture() {
    return page.getByAltText("Preview of the document");
  }

  /** Returns the pixels of the preview on the screen, once that is complete. */
  private byte[] finishedPicture() {
    expect(visibleText("Up to date")).isVisible();
    return picture().screenshot();
  }

  private byte[] pictureAfter(Runnable change) {
    String before = picture().getAttribute("src");
    change.run();
    expect(picture()).not().hasAttribute("src", before);
    return finishedPicture();
  }

  @Test
  void editSeeUndoReloadAndSave() throws IOException {
    start();
    byte[] original = finishedPicture();
    select("objects[3]");
    byte[] edited = pictureAfter(() -> enter("Radius", "0.9"));
    assertThat(edited).isNotEqualTo(original);
    assertThat(pictureAfter(() -> page.keyboard().press("Control+z"))).isEqualTo(original);
    expect(input("Radius")).hasValue("0.45");
    assertThat(pictureAfter(() -> page.keyboard().press("Control+Shift+z"))).isEqualTo(edited);

    openTab("Plugins");
    button("dev.tenon.samples.shapes, started").click();
    button("Reload").click();
    expect(visibleText("dev.tenon.samples.shapes: its class loader was collected.")).isVisible();
    assertThat(pictureAfter(() -> openTab("Document"))).isEqualTo(edited);
    expect(input("Radius")).hasValue("0.9");
    save();
    assertThat(valuesOf(Files.readString(file)))
        .isEqualTo(valuesOf(scene.replace("\"radius\": 0.45", "\"radius\": 0.9")));
  }

  /** A save lays the file out anew, and writes each whole float with a fraction. */
  private static JsonNode valuesOf(String json) {
    return new JsonMapper().readTree(json.replaceAll("\\.0\\b", ""));
  }

  @Test
  void aWatchedPluginUpdatesTheDocumentAndItsPreview() throws IOException {
    start();
    select("objects[7]");
    byte[] unedited = finishedPicture();
    byte[] plain = pictureAfter(() -> enter("Radius", "0.6"));
    Path jar = plugins.resolve("stripes.jar");
    Files.copy(INSTALLATION.resolve("examples/plugins/tenon-sample-stripes.jar"), jar);
    expect(input("Stripe width")).hasValue("0.2");
    expect(input("Radius")).hasValue("0.6");
    assertThat(finishedPicture()).isNotEqualTo(plain).isNotEqualTo(unedited);

    Files.delete(plugins.resolve("tenon-sample-materials.jar"));
    expect(visibleText("the scene needs classes that no plugin provides")).isVisible();
    select("objects[3]");
    expect(visibleText("Placeholder: no running plugin has dev.tenon.samples.mirror")).isVisible();
    save();
    assertThat(Files.readString(file)).contains("\"radius\": 0.6", "\"reflectivity\": 0.92");
  }

  @Test
  void controlsEditAndExplainABadValue() throws IOException {
    start();
    select("objects[5]");
    enter("Radius", "-1");
    expect(input("Radius")).hasAccessibleDescription("expected a positive length, found -1.0");
    input("Radius").press("Escape");
    expect(input("Radius")).hasValue("0.7");

    BoundingBox slider = named(AriaRole.SLIDER, "Reflectivity slider").boundingBox();
    page.mouse().move(slider.x + slider.width / 3, slider.y + slider.height / 2);
    page.mouse().down();
    expect(visibleText("Unsaved edits")).isVisible();
    page.mouse().move(slider.x + slider.width, slider.y + slider.height / 2);
    page.mouse().up();
    expect(input("Reflectivity")).hasValue("1");
    button("Undo").click();
    expect(input("Reflectivity")).hasValue("0.07");

    page.getByLabel("Colour", new Page.GetByLabelOptions().setExact(true)).fill("#0080ff");
    expect(input("Colour green")).hasValue("0.216");
    named(AriaRole.GROUP, "Shape").getByLabel("Class").selectOption("dev.tenon.samples.box");
    enter("Size y", "3");
    save();
    assertThat(Files.readString(file)).contains("[0.0, 0.216, 1.0]", "[1.0, 3.0, 1.0]");
  }

  @Test
  void theKeyboardEditsAVeryLongList() throws IOException {
    String item =
        "{\"shape\": {\"@class\": \"dev.tenon.samples.box\"}, \"material\": {\"@ref\": 1}},";
    scene = scene.replace("\"objects\": [", "\"objects\": [" + item.repeat(100_000));
    Files.delete(plugins.resolve("tenon-sample-renderer.jar"));
    start();
    expect(row("objects[0]")).isVisible();
    page.keyboard().press("End");
    expectFormOf("objects[100007]");
    expect(row("objects[100007]")).isInViewport();
    assertThat(page.getByRole(AriaRole.TREEITEM).count()).isLessThan(200);
    expect(named(AriaRole.REGION, "Preview")).isHidden();

    for (String key : List.of("Control+d", "Alt+ArrowUp", "Alt+ArrowUp", "Insert")) {
      page.keyboard().press(key);
    }
    expect(row("objects")).hasCount(0);
    expect(row("objects[100007]")).containsText("box · checker");
    expect(row("objects[100006]")).containsText("sphere · matte");
    page.keyboard().press("Delete");
    expect(row("objects[100007]")).containsText("sphere · mirror");
    expect(row("objects[100009]")).hasCount(0);
  }

  @Test
  void neitherAChangedFileNorUnsavedEditsAreLostUnasked() throws IOException {
    start();
    select("objects[3]");
    input("Radius").fill("0.5");
    Files.writeString(file, scene + " ");
    page.keyboard().press("Control+s");
    expect(named(AriaRole.DIALOG, "Replace the file?")).isVisible();
    assertThat(Files.readString(file)).isEqualTo(scene + " ");
    button("Overwrite").click();
    expect(page.locator(".toolbar [role=status]")).hasText("Saved");
    assertThat(Files.readString(file)).contains("\"radius\": 0.5");

    enter("Radius", "0.6");
    List<Dialog> questions = new ArrayList<>();
    page.onDialog(questions::add);
    page.close(new Page.CloseOptions().setRunBeforeUnload(true));
    page.waitForCondition(() -> !questions.isEmpty());
    assertThat(questions.get(0).type()).isEqualTo("beforeunload");
    questions.get(0).dismiss();
  }

  @Test
  void aRefusedRebuildAndAChangedFileAreTold() throws IOException {
    Files.delete(plugins.resolve("tenon-sample-renderer.jar"));
    start();
    select("objects[3]");
    enter("Radius", ".5");
    Files.writeString(file, scene.replace("\"radius\": 0.45", "\"radius\": 0.25"));
    Files.writeString(plugins.resolve("tenon-sample-shapes.jar"), "no archive");
    expect(visibleText("scene.json has changed on disk.")).isVisible();
    page.keyboard().press("Control+s");
    named(AriaRole.DIALOG, "Replace the file?").getByText("Load from disk").click();
    button("Drop and load").click();
    expect(input("Radius")).hasValue("0.25");
    expect(visibleText("scene.json has changed on disk.")).isHidden();

    Locator banners = named(AriaRole.ALERT, "Plugin failures");
    expect(banners).containsText("The new version of dev.tenon.samples.shapes is not running");
    Path err = folder.resolve("err.txt");
    page.waitForCondition(() -> err.toFile().length() > 0);
    assertThat(Files.readString(err)).contains("dev.tenon.samples.shapes", "reload failed");
    button("Dismiss").click();
    expect(banners).isEmpty();
  }

  @Test
  void fieldsFocusAndMarksFollowWhatHasHappened() throws IOException {
    Files.delete(plugins.resolve("tenon-sample-renderer.jar"));
    start();
    select("objects[3]");
    // The form is held back until both the edit and its undo are done.
    List<Route> held = new ArrayList<>();
    page.route("**/document/form?*", held::add);
    enter("Radius", "0.9");
    page.keyboard().press("Control+z");
    expect(button("Redo")).isEnabled();
    page.unroute("**/document/form?*");
    expect(input("Radius")).hasValue("0.45");

    input("Radius").fill("-1");
    select("objects[4]");
    expect(visibleText("radius was not changed: expected a positive length")).isVisible();
    button("Dismiss").click();

    openTab("Jobs");
    expect(visibleText("Nothing runs or waits.")).isVisible();
    openTab("Plugins");
    button("dev.tenon.samples.materials, started").click();
    button("Disable").press("Enter");
    expect(button("Enable")).isFocused();
    expect(visibleText("its class loader was collected")).isVisible();
    openTab("Document");
    expect(row("objects[3]").getByLabel("A class is missing")).isVisible();
    openTab("Plugins");
    button("Unload").press("Enter");
    expect(button("Load")).isFocused();
  }

  @Test
  void aCommandRunsShowsUpAmongTheJobsAndIsCancelled() throws IOException {
    start();
    Files.writeString(
        folder.resolve("slow.json"), scene.replace("\"samples\": 2", "\"samples\": 2000000"));
    openTab("Commands");
    button("render dev.tenon.samples.renderer").click();
    button("Run").click();
    expect(input("SCENE")).hasAccessibleDescription(Pattern.compile("This needs a value"));
    input("SCENE").fill("slow.json");
    input("--output").fill("slow.png");
    enter("--threads", "many");
    expect(input("--threads")).hasAccessibleDescription(Pattern.compile("expected a whole number"));
    enter("--threads", "1");
    expect(named(AriaRole.PROGRESSBAR, "Progress of render")).isVisible();

    openTab("Jobs");
    expect(named(AriaRole.IMG, "Runs on render-0")).isVisible();
    expect(named(AriaRole.ROWHEADER, "render")).isVisible();
    expect(named(AriaRole.REGION, "Who waits for whom"))
        .containsText(Pattern.compile("render.*tiles"));
    page.waitForResponse("**/jobs/leave", () -> openTab("Commands"));
    button("Cancel").click();
    expect(named(AriaRole.LIST, "Runs")).containsText("cancelled");
  }
}
