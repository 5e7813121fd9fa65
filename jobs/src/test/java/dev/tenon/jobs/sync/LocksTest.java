package dev.tenon.jobs.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.Parallel;
import dev.tenon.jobs.ParallelRange;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LocksTest {
  private static void hammer(ParallelRange.IndexBody body) {
    try (JobQueue pool = JobQueue.builder("hammer").pool(8)) {
      Parallel.range(0, 100_000).on(pool).forEach(body).orThrow();
    }
  }

  static Stream<RWSpinLock> readWriteLocks() {
    return Stream.of(RWSpinLock.create(), RWSpinLock.createReaderBiased());
  }

  static Stream<Synchronized<Integer>> values() {
    return Stream.of(Synchronized.of(0), RWSynchronized.of(0));
  }

  @Test
  void aWaiterParksKeepsItsInterruptAndGetsTheLock() throws Exception {
    SpinLock lock = SpinLock.create();
    ScopedLock held = lock.scoped();
    FutureTask<Boolean> waiter =
        new FutureTask<>(
            () -> {
              Thread.currentThread().interrupt();
              lock.scoped().close();
              return Thread.interrupted();
            });
    Thread thread = new Thread(waiter);
    thread.start();
    while (thread.getState() != Thread.State.TIMED_WAITING) {
      LockSupport.parkNanos(100_000);
    }
    assertThat(lock.tryLock()).isFalse();
    assertThatThrownBy(lock::lock).hasMessageContaining("not reentrant");
    held.close();
    held.close();
    assertThat(waiter.get()).isTrue();
    assertThatThrownBy(lock::unlock).isInstanceOf(IllegalMonitorStateException.class);
  }

  @ParameterizedTest
  @MethodSource("readWriteLocks")
  void readersShareAndWritersExclude(RWSpinLock lock) {
    ScopedLock reading = lock.scopedRead();
    assertThat(lock.tryReadLock()).isTrue();
    lock.readUnlock();
    assertThat(lock.tryWriteLock()).isFalse();
    reading.close();
    ScopedLock writing = lock.scopedWrite();
    assertThat(lock.tryReadLock()).isFalse();
    assertThatThrownBy(lock::readLock).hasMessageContaining("not reentrant");
    writing.close();
    assertThatThrownBy(lock::readUnlock).isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(lock::writeUnlock).isInstanceOf(IllegalMonitorStateException.class);

    int[] pair = new int[2];
    hammer(
        i -> {
          ScopedLock held = i % 10 == 0 ? lock.scopedWrite() : lock.scopedRead();
          if (i % 10 == 0) {
            pair[0]++;
            pair[1]++;
          }
          boolean torn = pair[0] != pair[1];
          held.close();
          assertThat(torn).isFalse();
        });
    assertThat(pair).containsExactly(10_000, 10_000);
  }

  @ParameterizedTest
  @MethodSource("values")
  void noUpdateIsLostAndAThrowReleasesTheLock(Synchronized<Integer> value) {
    hammer(i -> value.update(n -> n + 1));
    assertThatThrownBy(() -> value.update(n -> n / (n - 100_000)))
        .isInstanceOf(ArithmeticException.class);
    Synchronized.Access<Integer> access = value.lock();
    access.set(access.get() + 1);
    access.close();
    assertThatThrownBy(access::get).hasMessageContaining("has been released");
    assertThat(value.<Integer>read(n -> n)).isEqualTo(100_001);
  }

  @Test
  void twoValuesAreLockedInEitherOrderWithoutDeadlock() {
    Synchronized<int[]> a = Synchronized.of(new int[1]);
    RWSynchronized<int[]> b = RWSynchronized.of(new int[1]);
    hammer(
        i ->
            Synchronized.writeBoth(
                i % 4 == 0 ? a : b,
                i % 4 == 0 ? b : a,
                (from, to) -> {
                  from[0]--;
                  to[0]++;
                }));
    assertThat(a.<Integer>read(cell -> cell[0])).isEqualTo(50_000);
    try (Synchronized.Access<int[]> access = b.lockForReading()) {
      assertThat(access.get()).containsExactly(-50_000);
      assertThatThrownBy(() -> access.set(new int[0])).hasMessageContaining("held for reading");
    }
    assertThatThrownBy(() -> Synchronized.lockBoth(a, a).close())
        .hasMessageContaining("same value");
  }

  @Test
  void floatingPointNumbersAddAtomicallyAndCompareByBits() {
    AtomicDouble wide = new AtomicDouble(0);
    AtomicFloat narrow = new AtomicFloat(0);
    hammer(
        i -> {
          wide.getAndAdd(0.5);
          narrow.addAndGet(0.5f);
        });
    assertThat(wide.getAndSet(Double.NaN)).isEqualTo(50_000);
    assertThat(narrow.getAndSet(-0f)).isEqualTo(50_000);
    assertThat(wide.compareAndSet(Double.NaN, 1)).isTrue();
    assertThat(narrow.compareAndSet(0f, 1)).isFalse();
    wide.setRelease(2);
    narrow.setOpaque(3);
    assertThat(wide.getOpaque() + narrow.getAcquire()).isEqualTo(5);
  }
}
