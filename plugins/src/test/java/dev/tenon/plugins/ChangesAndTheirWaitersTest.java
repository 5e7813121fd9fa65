package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Probe;
import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.JobRef;
import dev.tenon.jobs.ManualQueue;
import dev.tenon.kernel.Id;
import dev.tenon.serialization.Document;
import java.io.IOException;
import java.time.Duration;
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
