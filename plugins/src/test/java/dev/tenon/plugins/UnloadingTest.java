package dev.tenon.plugins;

import static dev.tenon.plugins.TestJar.hooks;
import static dev.tenon.plugins.TestJar.plugin;
import static java.io.OutputStream.nullOutputStream;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.app.Greeter;
import com.example.app.Probe;
import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.JobRef;
import dev.tenon.jobs.JobState;
import dev.tenon.kernel.Action;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Emitter;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.TimeoutError;
import dev.tenon.kernel.data.Data;
import dev.tenon.kernel.objects.ObjectClass;
import dev.tenon.registries.Classes;
import dev.tenon.registries.Registry;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class UnloadingTest extends HostFixture {
  private static final Id A = Id.of("a");

  @Test
  void dependentsStopFirstAndStartAgainWhenThePluginIsBack() throws IOException {
    logging("a", "1").into(folder);
    logging("b", "1", requires("a")).into(folder);
    logging("other", "1").into(folder);
    host.loadAll(folder).orThrow();
    Probe.LOG.clear();

    UnloadReport report = host.unload(A).orThrow();

    assertThat(report.stopped()).containsExactly(Id.of("b"), A);
    assertThat(report.leaks()).isEmpty();
    assertThat(states()).containsExactly("b failed", "other started");
    host.load(folder.resolve("a.jar")).orThrow();
    assertThat(Probe.LOG).containsExactly("stop b 1", "stop a 1", "start a 1", "start b 1");
  }

  @Test
  void jobsAndObserversThatAreObjectsOfItsClassesEndWithIt() throws IOException {
    TestJar jar =
        TestJar.plugin("a", "1")
            .add(
                """
                @Component(id = "a.task")
                public class Task implements Action, java.util.function.Consumer<String> {
                  public void run() {
                    Probe.open("running");
                    Jobs.sleep(java.time.Duration.ofDays(1)).orThrow();
                  }
                  public void accept(String news) { Probe.log(news); }
                }\
                """);
    host.load(jar.into(folder)).orThrow();
    Emitter<String> news = Emitter.create();
    JobRef<Void> job = JobRef.create(task(Action.class)).enqueue(JobQueue.io());
    @SuppressWarnings("unchecked") // The component is a Consumer<String>.
    Registration observation = news.observe(task(Consumer.class));
    news.emit("before").orThrow();
    Probe.await("running");

    UnloadReport report = host.unload(Id.of("a")).orThrow();

    news.emit("after").orThrow();
    assertThat(job.state()).isEqualTo(JobState.CANCELLED);
    assertThat(observation.isActive()).isFalse();
    assertThat(Probe.LOG).containsExactly("before");
    assertThat(report.errors()).isEmpty();
  }

  @Test
  void itWaitsForAJobOfAClassThatTheApplicationHasBuiltOnItsOwn() throws IOException {
    String task =
        """
        @Component(id = "a.task") public class Task implements Action {
          public void run() {
            Probe.open("running");
            var unused = Jobs.sleep(Duration.ofDays(1));
            Probe.log("cleaned up");
          }
        }\
        """;
    host.load(logging("a", "1").add(task).into(folder)).orThrow();
    ObjectClass.Builder builder = ObjectClass.builder(Id.of("test.built"));
    builder.add(Classes.get(Id.of("a.task")).orThrow()).orThrow();
    JobRef.create(builder.build().orThrow().create(Action.class).orThrow()).enqueue(JobQueue.io());
    Probe.await("running");

    host.unload(Id.of("a")).orThrow();

    assertThat(Probe.LOG).containsExactly("start a 1", "cleaned up", "stop a 1");
  }

  @Test
  void dataOfItsTypeLeavesTheApplicationsRegistry() throws IOException {
    String start =
        "Probe.KEPT.add(dev.tenon.kernel.data.Data.of(dev.tenon.kernel.data.DataType.of(Id.of(\"a.note\"), Note.class), new Note(1)));";
    host.load(hooks("a", "1", start, "").add("public record Note(int n) {}").into(folder))
        .orThrow();
    Registry<Data> values = Registry.create(Id.of("test.values"), Data.class);
    values.append((Data) Probe.KEPT.remove(0)).orThrow();

    assertThat(host.unload(Id.of("a")).orThrow().leaks()).isEmpty();
    assertThat(values.values()).isEmpty();
  }

  private static <T> T task(Class<T> type) {
    return Classes.create(Id.of("a.task"), type).orThrow();
  }

  @Test
  void jobsEndBeforeTheHookAndAHookThatThrowsStopsNothing() throws IOException {
    Emitter<String> news = Emitter.create();
    Probe.KEPT.add(news);
    String start =
        """
        ((Emitter<?>) Probe.KEPT.get(0)).observe(event -> Probe.log("observed"));
        Lifetime.current().own(() -> Probe.log("closed"));
        JobRef.create(() -> {
          Probe.open("running");
          try { new CountDownLatch(1).await(); } finally { Probe.log("job ended"); }
        }).enqueue(JobQueue.io());\
        """;
    hooks("a", "1", start, "Probe.log(\"hook\"); throw new Error(\"boom\");")
        .add(greeter("a.g", "G", "1"))
        .into(folder);
    host.loadAll(folder).orThrow();
    Probe.await("running");
    assertThat(greet("a.g")).isEqualTo("1");

    UnloadReport report = host.unload(A).orThrow();
    news.emit("late").orThrow();

    assertThat(Probe.LOG).containsExactly("job ended", "hook", "closed");
    assertThat(report.errors())
        .extracting(BaseError::message)
        .containsExactly("a: stop hook: java.lang.Error: boom");
    assertThat(isRegistered("a.g")).isFalse();
    assertThat(report.leaks()).isEmpty();
  }

  @Test
  void aJobThatIgnoresCancellationIsNamedAfterTheTimeLimit() throws IOException {
    String start =
        """
        Probe.KEPT.add(JobRef.create(() -> { Probe.open("running"); Probe.await("release"); })
            .named("stubborn").enqueue(JobQueue.io()));\
        """;
    hooks("a", "1", start, "").into(folder);
    use(builder().stopTimeout(Duration.ofMillis(20)));
    host.loadAll(folder).orThrow();
    Probe.await("running");

    UnloadReport report = host.unload(A).orThrow();

    assertThat(report.errors()).singleElement().isInstanceOf(TimeoutError.class);
    assertThat(report.leaks().get(0).jobs()).containsExactly("stubborn");
    Probe.open("release");
    assertThat(((JobRef<?>) Probe.KEPT.get(0)).getResult().error())
        .isInstanceOf(CancelledError.class);
    assertThat(report.leaks()).isEmpty();
  }

  @Test
  void liveThreadsAndObjectsAreNamedUntilTheyAreGone() throws Exception {
    String start =
        """
        Thread thread = new Thread(() -> Probe.await("release"), "forgotten");
        Probe.KEPT.add(thread);
        thread.start();\
        """;
    hooks("a", "1", start, "").add(greeter("a.g", "Kept", "1")).into(folder);
    host.loadAll(folder).orThrow();
    keep("a.g");
    keep("a.g");

    UnloadReport report = host.unload(A).orThrow();

    Leak leak = report.leaks().get(0);
    assertThat(leak.threads()).containsExactly("forgotten");
    assertThat(leak.objects()).containsEntry("a.Kept", 2L);
    assertThat(leak.toString())
        .contains("a is still in memory", "live thread: forgotten", "live objects: 2 of a.Kept");
    Probe.open("release");
    ((Thread) Probe.KEPT.get(0)).join();
    Probe.KEPT.clear();
    assertThat(report.leaks()).isEmpty();
  }

  private static void keep(String id) {
    Probe.KEPT.add(Classes.create(Id.of(id), Greeter.class).orThrow());
  }

  @Test
  void resultsErrorsAndHandlesThatTheHostKeepsHoldNothing() throws IOException {
    plugin("a", "1")
        .add("public class Own extends RuntimeException { Object self = this; }")
        .add(
            """
            @Command(name = "fail") public record Fail(@Option(defaultValue = "x") Mode mode)
                implements Command.Body {
              enum Mode { X }
              public void run(Invocation call) { throw new Own(); }
            }\
            """)
        .into(folder);
    host.loadAll(folder).orThrow();
    JobRef<Void> job =
        Commands.launch("fail", List.of(), nullOutputStream(), nullOutputStream()).orThrow();
    Result<Void> failure = job.getResult();
    Probe.KEPT.addAll(List.of(job, failure, info("a"), Commands.get("fail")));

    assertThat(host.unload(A).orThrow().leaks()).isEmpty();

    assertThat(failure.error().message()).isEqualTo("a.Own");
  }

  @Test
  void aCommandWhosePluginStopsWhileItLoadsIsNotCalledFaulty() throws Exception {
    TestJar.plugin("a", "1")
        .add("class Late {}")
        .add(
            "enum Mode { ON; static { Probe.open(\"loading\"); Probe.await(\"gone\"); new Late(); } }")
        .add(
            """
            @Command(name = "late") public record Run(@Argument Mode mode) implements Command.Body {
              public void run(Invocation call) {}
            }\
            """)
        .into(folder);
    host.loadAll(folder).orThrow();
    OutputStream out = OutputStream.nullOutputStream();
    FutureTask<String> launch =
        new FutureTask<>(() -> Commands.launch("late", List.of("on"), out, out).error().message());
    new Thread(launch).start();
    Probe.await("loading");

    host.unload(Id.of("a")).orThrow();
    Probe.open("gone");

    assertThat(launch.get()).isEqualTo("the command late was unloaded");
  }
}
