package dev.tenon.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Lifetime;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class SpentEntriesTest {
  @Test
  void aWorkerSkipsWhatAnEndedLifetimeLeftInItsDequeWithoutAWarning() {
    List<String> logged = new CopyOnWriteArrayList<>();
    Logger log = Logger.getLogger("dev.tenon.jobs");
    log.setFilter(record -> logged.add(record.getMessage()));
    try (JobQueue pool = JobQueue.builder("spent").pool(1)) {
      JobRef.create(
              () -> {
                // The older child is joined first, so its entry stays in the deque, spent.
                JobRef<Integer> older = JobRef.create(() -> 1).enqueue();
                JobRef<Integer> newer = JobRef.create(() -> 2).enqueue();
                older.getResult().orThrow();
                Lifetime plugin = Lifetime.create("plugin");
                plugin.run(() -> JobRef.create(() -> 3).enqueueAndWait()).orThrow();
                plugin.close();
                Jobs.cancelAndWait(plugin, Duration.ofMinutes(1)).orThrow();
                return newer.getResult();
              })
          .enqueueAndWait(pool)
          .orThrow();
      pool.awaitIdle(Duration.ofMinutes(1)).orThrow();
    } finally {
      log.setFilter(null);
    }
    assertThat(logged).noneMatch(message -> message.contains("a worker failed"));
  }
}
