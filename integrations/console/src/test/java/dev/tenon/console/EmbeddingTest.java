package dev.tenon.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.jobs.Job;
import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Lifetime;
import dev.tenon.plugins.OpenDocument;
import dev.tenon.serialization.Document;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class EmbeddingTest extends ConsoleFixture {
  record Note(String text) {}

  @Test
  void oneLineStartsAConsole() {
    try (Lifetime application = Lifetime.create("application")) {
      URI started =
          application
              .call(
                  () -> {
                    URI address = WebConsole.start(host, file).orThrow().address();
                    return address;
                  })
              .orThrow();
      assertThat(new Page(started).fetch("").body()).contains("<title>Tenon console</title>");
    }
  }

  @Test
  void aSaveByTheApplicationCountsIfItIsToTheSameFile() throws IOException {
    Path file = folder.resolve("note.json");
    OpenDocument<Note> open = host.keepOpen(Document.of(Id.of("note"), new Note("a")), Note.class);
    try (WebConsole console = WebConsole.builder(host).document(file, open).start().orThrow()) {
      page = new Page(console.address());
      page.set("text", "b");
      open.write(folder.resolve("copy.json")).orThrow();
      assertThat(console.unsavedFiles()).containsExactly(file);

      open.write(file).orThrow();

      assertThat(console.unsavedFiles()).isEmpty();
      page.set("text", "c");
      assertThat(page.get("document/file?document=0").get("hasChanged").asBoolean()).isFalse();
      assertThat(Page.failureOf(page.post("document/save", "document", 0))).isEmpty();
    }
  }

  @Test
  void thePageAndTheApplicationEditOneDocument() throws IOException {
    Path file = folder.resolve("note.json");
    OpenDocument<Note> open = host.keepOpen(Document.of(Id.of("note"), new Note("a")), Note.class);
    try (WebConsole console = WebConsole.builder(host).document(file, open).start().orThrow()) {
      open.edit(
              editor -> {
                editor.set("text", "from the application").orThrow();
              })
          .orThrow();

      page = new Page(console.address());
      assertThat(page.text("text")).isEqualTo("from the application");
      drawUntil("unavailable");
      page.edit("undo");
      assertThat(console.unsavedFiles()).isEmpty();
      open.update(document -> document.withContent(new Note("b"))).orThrow();
      assertThat(console.unsavedFiles()).containsExactly(file);
      page.post("document/save", "document", 0);
      assertThat(page.document().get("canLoad").asBoolean()).isFalse();
      assertThat(Page.failureOf(page.post("document/load", "document", 0, "steps", 0)))
          .contains("only it can load it");
    }
    assertThat(Files.readString(file)).contains("\"text\": \"b\"");
    assertThat(
            open.use(
                    document -> {
                      return document.content();
                    })
                .orThrow())
        .isEqualTo(new Note("b"));
  }

  @Test
  void aConsoleDoesNotKeepTheJvmAlive() {
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().matches("HTTP-Dispatcher|tenon-console"))
        .isNotEmpty()
        .allMatch(Thread::isDaemon);
  }

  @Test
  void aBadStartNamesItsCause() throws IOException {
    int port = console.address().getPort();
    assertThat(WebConsole.builder(host).port(port).start().error().describe())
        .contains("cannot listen on port " + port);
    assertThat(WebConsole.start(host, folder.resolve("none.json")).error().describe())
        .contains("none.json: no such file");
    assertThat(WebConsole.start(host, file, file).error().describe())
        .contains("room.json is given twice");
    Path letter =
        Files.writeString(
            folder.resolve("letter.json"), ROOM.replace("example.room", "example.letter"));
    assertThat(WebConsole.start(host, letter).error().describe())
        .endsWith("letter.json: no running plugin declares the data type com.example.letter");
  }

  @Test
  void closingCancelsWhatTheConsoleHasStarted() {
    say(run -> run.has("progress"), "x", "--stay");
    Job<?> command =
        Jobs.unfinished(Lifetime.root()).stream()
            .filter(job -> job.name().equals("say"))
            .findFirst()
            .orElseThrow();
    console.close();
    assertThat(command.getResult().error()).isInstanceOf(CancelledError.class);
  }
}
