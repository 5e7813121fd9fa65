package dev.tenon.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class EcosystemTest {
  @OnPools
  void aQueueIsAnExecutorService(JobQueue pool) throws Exception {
    IOException thrown = new IOException("no");
    Callable<Integer> failing =
        () -> {
          throw thrown;
        };
    assertThatThrownBy(() -> pool.submit(failing).get()).cause().isSameAs(thrown);
    assertThat(pool.submit(() -> pool.submit(() -> 1).get()).get()).isEqualTo(1);
    assertThat(pool.invokeAll(List.<Callable<Integer>>of(() -> 1, () -> 2)).get(1).get())
        .isEqualTo(2);
    assertThat(pool.invokeAny(List.of(failing, () -> 3))).isEqualTo(3);
    assertThatThrownBy(() -> pool.invokeAny(List.of(failing))).cause().isSameAs(thrown);
    pool.shutdown();
    assertThatThrownBy(() -> pool.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
    assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
  }

  @Test
  void futuresOfAQueueTimeOutAndAreCancelledWithIt() throws Exception {
    try (JobQueue pool = JobQueue.builder("one").pool(1)) {
      CountDownLatch started = new CountDownLatch(1);
      Future<Boolean> running =
          pool.submit(
              () -> {
                started.countDown();
                return new CountDownLatch(1).await(1, TimeUnit.DAYS);
              });
      started.await();
      Future<Integer> pending = pool.submit(() -> 1);
      assertThatThrownBy(() -> pending.get(1, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
      assertThatThrownBy(() -> pool.invokeAny(List.of(() -> 1), 1, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
      assertThat(pool.clear()).isEqualTo(1);
      assertThatThrownBy(pending::get).isInstanceOf(CancellationException.class);
      assertThat(running.cancel(true)).isTrue();
    }
  }

  @Test
  void outcomesAndCancellationsCrossBetweenJobsAndFutures() {
    BaseError error = new IllegalStateError("no");
    assertThat(JobRef.create(() -> 1).enqueue().toCompletableFuture().join()).isEqualTo(1);
    CompletableFuture<Object> failed =
        JobRef.create(() -> Result.fail(error)).enqueue().toCompletableFuture();
    assertThat(JobRef.from(failed).getResult().error()).isSameAs(error);

    for (boolean cancelJob : new boolean[] {true, false}) {
      JobRef<Integer> job = JobRef.create(() -> 1);
      CompletableFuture<Integer> ofJob = job.toCompletableFuture();
      CompletableFuture<Integer> future = new CompletableFuture<>();
      JobRef<Integer> ofFuture = JobRef.from(future);
      assertThat(cancelJob ? job.cancel() : ofJob.cancel(true)).isTrue();
      assertThat(cancelJob ? ofFuture.cancel() : future.cancel(true)).isTrue();
      assertThat(List.of(job, ofFuture)).allMatch(Job::isCancelled);
      assertThat(List.of(ofJob, future)).allMatch(Future::isCancelled);
    }
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void virtualThreadsWaitWithoutRunningJobs() throws Exception {
    ExecutorService virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    Callable<String> caller =
        () -> JobRef.create(() -> Thread.currentThread().getName()).enqueueAndWait().orThrow();
    for (Future<String> name : virtual.invokeAll(Collections.nCopies(10_000, caller))) {
      assertThat(name.get()).startsWith("tenon-worker");
    }
    virtual.shutdown();
  }

  @Test
  void theFlightRecorderGetsAnEventPerRun(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("jobs.jfr");
    try (Recording recording = new Recording()) {
      recording.start();
      JobRef.create(() -> 1).named("recorded").enqueueAndWait().orThrow();
      recording.dump(file);
    }
    assertThat(RecordingFile.readAllEvents(file))
        .filteredOn(event -> event.getEventType().getName().equals("dev.tenon.Job"))
        .extracting(event -> event.getString("job") + " " + event.getString("outcome"))
        .containsOnlyOnce("recorded ok");
  }

  @Test
  void aTraceIsATimelineInWhichNamesStayText(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("trace.json"), "old");
    String name = "a \"b\" \\ \n \u00e9 \ud83d\ude00";
    Trace trace = Trace.start(file).orThrow();
    try (JobQueue pool = JobQueue.builder("traced").pool(1)) {
      JobRef.create(() -> JobGroupRef.create().named("tile").add(() -> 1).enqueueAndWait())
          .named(name)
          .enqueueAndWait(pool)
          .orThrow();
    }
    assertThat(file).hasContent("old");
    trace.close();
    Map<String, JsonNode> events = new HashMap<>();
    for (JsonNode event : new JsonMapper().readTree(file).get("traceEvents")) {
      events.put(event.get("name").asString(), event);
    }
    JsonNode outer = events.get(name);
    JsonNode inner = events.get("tile");
    assertThat(outer.get("ph").asString()).isEqualTo("X");
    assertThat(inner.get("tid")).isEqualTo(outer.get("tid"));
    assertThat(inner.get("ts").asDouble() - outer.get("ts").asDouble())
        .isBetween(0.0, outer.get("dur").asDouble() - inner.get("dur").asDouble());
    assertThat(events.get("thread_name").at("/args/name").asString()).isEqualTo("traced-0");
    assertThat(folder.toFile().list()).containsExactly("trace.json");
  }

  @Test
  void aTraceThatCannotBeWrittenIsRefusedAtTheStart(@TempDir Path folder) {
    Path file = folder.resolve("absent/trace.json");
    assertThat(Trace.start(file).error().message())
        .isEqualTo(
            "cannot write a trace to %s: the folder %s does not exist"
                .formatted(file, file.getParent()));
    assertThat(Trace.start(folder).error().message()).endsWith("it is not a regular file");
  }
}
