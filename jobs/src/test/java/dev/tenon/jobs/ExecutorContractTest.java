package dev.tenon.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The corners of what {@code ExecutorService} and {@code Future} promise. */
class ExecutorContractTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTaskThatRacesWithAShutdownIsRejectedRunsOrIsHandedBack(boolean now) throws Exception {
    for (int round = 0; round < 100; round++) {
      JobQueue pool = JobQueue.builder("racing").capacity(64, Overflow.BLOCK).pool(2);
      AtomicInteger runs = new AtomicInteger();
      CountDownLatch busy = new CountDownLatch(20);
      FutureTask<Integer> producer =
          new FutureTask<>(
              () -> {
                for (int accepted = 0; ; accepted++) {
                  try {
                    pool.execute(runs::incrementAndGet);
                  } catch (RejectedExecutionException closed) {
                    return accepted;
                  }
                  busy.countDown();
                }
              });
      new Thread(producer).start();
      busy.await();
      int handedBack = now ? pool.shutdownNow().size() : 0;
      pool.shutdown();
      int accepted = producer.get();
      pool.close();

      assertThat(runs.get() + handedBack).isEqualTo(accepted);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"clear", "shutdownNow", "cancel"})
  void aCompletionServiceHandsOutADroppedTaskAsCancelled(String how) throws Exception {
    try (JobQueue pool = JobQueue.builder("paused").pool(1)) {
      CompletionService<String> service = new ExecutorCompletionService<>(pool);
      assertThat(service.submit(() -> "first").get()).isEqualTo(service.take().get());
      pool.pause();
      Future<String> dropped = service.submit(() -> "second");

      switch (how) {
        case "clear" -> pool.clear();
        case "shutdownNow" -> pool.shutdownNow();
        default -> dropped.cancel(false);
      }

      assertThat(service.take()).isSameAs(dropped);
      assertThat(dropped.isCancelled()).isTrue();
      assertThatThrownBy(dropped::get).isInstanceOf(CancellationException.class);
    }
  }

  @Test
  void aJobMayWaitForItsCompletionServiceTaskOnASerialQueue() throws Exception {
    try (JobQueue serial = JobQueue.builder("serial").serial()) {
      CompletionService<String> service = new ExecutorCompletionService<>(serial);
      assertThat(serial.submit(() -> service.submit(() -> "inner").get()).get()).isEqualTo("inner");
    }
  }

  @Test
  void cancellingATaskDoesNotInterruptTheWaiterThatRanIt() throws Exception {
    try (JobQueue pool = JobQueue.builder("one").pool(1)) {
      CompletableFuture<Future<?>> inner = new CompletableFuture<>();
      Callable<Boolean> selfCancelling =
          () -> inner.join().cancel(true) && Thread.currentThread().isInterrupted();
      Callable<Boolean> outer =
          () -> {
            inner.complete(pool.submit(selfCancelling));
            assertThatThrownBy(inner.join()::get).isInstanceOf(CancellationException.class);
            return Thread.currentThread().isInterrupted();
          };

      assertThat(pool.submit(outer).get()).isFalse();
    }
  }

  @Test
  void tasksNestDeeperThanOneStackHolds() throws Exception {
    try (JobQueue pool =
        JobQueue.builder("shallow")
            .threadFactory(task -> new Thread(null, task, "shallow", 512 << 10))
            .pool(1)) {
      assertThat(nest(pool, 3000)).isEqualTo(3000);
    }
  }

  private static int nest(JobQueue pool, int depth) throws Exception {
    return depth == 0 ? 0 : 1 + pool.submit(() -> nest(pool, depth - 1)).get();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -1, Long.MIN_VALUE})
  void aTimeOutOfZeroOrLessEndsAWaitAtOnce(long time) throws Exception {
    try (JobQueue pool = JobQueue.builder("paused").pool(1)) {
      pool.pause();
      List<Callable<Integer>> tasks = List.of(() -> 1);
      List<Future<Integer>> futures = pool.invokeAll(tasks, time, TimeUnit.DAYS);

      assertThat(futures).allMatch(Future::isCancelled);
      assertThatThrownBy(() -> pool.invokeAny(tasks, time, TimeUnit.DAYS))
          .isInstanceOf(TimeoutException.class);
      assertThatThrownBy(() -> pool.submit(() -> 1).get(time, TimeUnit.DAYS))
          .isInstanceOf(TimeoutException.class);
      assertThat(pool.awaitTermination(time, TimeUnit.DAYS)).isFalse();
    }
  }
}
