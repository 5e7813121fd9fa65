package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Greeter;
import com.example.app.Probe;
import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.JobRef;
import dev.tenon.jobs.ManualQueue;
import dev.tenon.kernel.CheckedFunction;
import dev.tenon.kernel.Id;
import dev.tenon.registries.Classes;
import dev.tenon.serialization.Document;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Threads that wait for a change of plugins, while a hook of that change waits for them. */
class ChangesAndTheirWaitersTest extends HostFixture {
  private static final Id A = Id.of("a");

  private OpenDocument<String> openText() {
    return host.keepOpen(Document.of(Id.of("test.text"), "text"), String.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"use", "change", "close"})
  void aThreadThatWaitsServesItsQueueForTheHook(String call) throws IOException {
    host.load(plugin("a", "1").into(folder)).orThrow();
    String start =
        """
        JobRef<?> menu = JobRef.create(() -> Probe.log("menu added"));
        menu.enqueue((JobQueue) Probe.KEPT.get(0));
        Probe.open("in the hook");
        menu.getResult().orThrow();\
        """;
    hooks("a", "2", start, "").into(folder);
    try (ManualQueue frames = JobQueue.builder("frames").manual();
        OpenDocument<String> text = openText()) {
      Probe.KEPT.add(frames);
      assertThat(frames.pump()).isZero();
      JobRef<UnloadReport> reload = JobRef.create(() -> host.reload(A)).startThread();
      Probe.await("in the hook");

      switch (call) {
        case "use" -> assertThat(text.use(Document::content).orThrow()).isEqualTo("text");
        case "change" -> host.unload(A).orThrow();
        default -> host.close();
      }

      assertThat(Probe.LOG).containsExactly("menu added");
      assertThat(reload.getResult().orThrow().stopped()).containsExactly(A);
    }
  }

  @Test
  void aChangeThatWaitsForADocumentServesItsQueue() throws IOException {
    host.load(plugin("a", "1").into(folder)).orThrow();
    try (ManualQueue frames = JobQueue.builder("frames").manual();
        OpenDocument<String> text = openText()) {
      assertThat(frames.pump()).isZero();
      CheckedFunction<Document<String>, Document<String>> askMainThread =
          document -> {
            Probe.open("using");
            return document.withContent(
                JobRef.create(() -> "new").enqueueAndWait(frames).orThrow());
          };
      JobRef<Void> edit = JobRef.create(() -> text.update(askMainThread)).startThread();
      Probe.await("using");

      host.reload(A).orThrow();

      edit.getResult().orThrow();
      assertThat(text.use(Document::content).orThrow()).isEqualTo("new");
    }
  }

  @Test
  void aWatchTriesAgainWhenADocumentWasInUse() throws Exception {
    use(builder().stopTimeout(Duration.ZERO));
    plugin("a", "1").into(folder);
    Path doomed = plugin("b", "1").into(folder);
    host.watch(folder).orThrow();
    BlockingQueue<String> events = new LinkedBlockingQueue<>();
    host.events().observe(e -> events.add(e.kind() + " " + e.plugin().id()));
    try (OpenDocument<String> text = openText()) {
      text.use(
              document -> {
                Files.delete(doomed);
                Files.move(plugin("a", "2").into(temporary), folder.resolve("a.jar"), ATOMIC_MOVE);
                // The second refusal is a retry, and the deletion was refused before it.
                assertThat(List.of(events.take(), events.take())).containsOnly("RELOAD_FAILED a");
              })
          .orThrow();

      Set<String> awaited = new HashSet<>(Set.of("STARTED a", "STOPPED b"));
      while (!awaited.isEmpty()) {
        awaited.remove(events.take());
      }
      assertThat(info("a").version()).isEqualTo("2");
    }
  }

  @Test
  void aFreeHookFindsTheDocumentAwayAndCannotWaitForItForever() throws IOException {
    use(builder().stopTimeout(Duration.ZERO));
    String component =
        """
        @Component(id = "a.g") public class G implements Greeter {
          public String greet() { return ""; }
          @dev.tenon.kernel.objects.Hook(dev.tenon.kernel.objects.Hook.When.FREE)
          void free() {
            OpenDocument<?> own = (OpenDocument<?>) Probe.KEPT.get(0);
            Probe.log(own.use(d -> 1).error().message());
            Probe.log(JobRef.create(() -> own.use(d -> 1)).enqueueAndWait(JobQueue.io()).error().message());
          }
        }\
        """;
    host.load(plugin("a", "1").add(component).into(folder)).orThrow();
    Greeter greeter = Classes.create(Id.of("a.g"), Greeter.class).orThrow();
    try (OpenDocument<Greeter> own = host.keepOpen(Document.of(A, greeter), Greeter.class)) {
      Probe.KEPT.add(own);

      host.reload(A).orThrow();

      assertThat(Probe.LOG)
          .hasSize(2)
          .startsWith("the open document a is away while plugins change");
      assertThat(Probe.LOG.get(1)).contains("has held the open document a for 1000 ms");
    }
  }

  @Test
  void aHookThatWaitsForAJobWhichUsesADocumentFailsWithTheReason() throws IOException {
    use(builder().stopTimeout(Duration.ZERO));
    host.load(plugin("a", "1").into(folder)).orThrow();
    String start =
        """
        OpenDocument<?> text = (OpenDocument<?>) Probe.KEPT.get(0);
        JobRef.create(() -> text.use(d -> 1)).enqueueAndWait(JobQueue.io()).orThrow();\
        """;
    hooks("a", "2", start, "").into(folder);
    try (OpenDocument<String> text = openText()) {
      Probe.KEPT.add(text);

      assertThat(host.reload(A).error().message())
          .contains("rolled back", "of a has held the open document test.text for 1000 ms");
      assertThat(text.use(Document::content).orThrow()).isEqualTo("text");
    }
  }
}
