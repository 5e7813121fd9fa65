package dev.tenon.registries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.data.DataDictionary;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Key;
import dev.tenon.kernel.objects.Hook;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

class FactoryTest extends InALifetime {
  private static final Key<Integer> SCALE = Key.of(Id.of("scale"), DataType.INT32);

  private final List<Integer> made = new ArrayList<>();
  private final Factory<Integer, Integer> dividing =
      Factory.of(
          (n, parameters) -> {
            made.add(n);
            return parameters.get(SCALE, 12).orThrow() / n;
          });

  @Component(id = "test.class.brush")
  static class Brush {}

  @Test
  void aCacheDropsAnObjectWhenItsClassEnds() {
    Id id = Id.of("test.class.brush");
    Factory<Id, Object> brushes =
        Factory.<Id, Object>of((name, parameters) -> Classes.create(name, Object.class).orThrow())
            .cached(4);
    Registration plugin = Classes.register(Brush.class).orThrow();
    Object first = brushes.create(id).orThrow();
    assertThat(brushes.create(id).orThrow()).isSameAs(first);

    plugin.close();
    Classes.register(Brush.class).orThrow();
    assertThat(brushes.create(id).orThrow()).isNotSameAs(first);
  }

  private void ask(Factory<Integer, Integer> factory, int... arguments) {
    for (int argument : arguments) {
      assertThat(factory.create(argument).isOk()).isEqualTo(argument != 0);
    }
  }

  @Test
  void aPlainFactoryMakesEachTimeWithItsParameters() {
    ask(dividing, 2, 2);
    assertThat(made).containsExactly(2, 2);
    assertThat(dividing.withParameters(DataDictionary.of(SCALE, 100)).create(4).orThrow())
        .isEqualTo(25);
  }

  @Test
  void aCacheDropsTheLeastRecentlyUsedAndKeepsNoFailure() {
    ask(dividing.cached(2), 1, 2, 1, 3, 1, 2, 0, 0);
    assertThat(made).containsExactly(1, 2, 3, 2, 0, 0);
  }

  @Test
  void aCacheKeepsNothingPastTheLifetimeThatAsked() {
    Factory<Integer, Integer> cached = dividing.cached(10);
    try (Lifetime plugin = Lifetime.create("plugin")) {
      plugin.run(() -> ask(cached, 1)).orThrow();
      ask(cached, 1, 2);
    }
    ask(cached, 1, 2);
    assertThat(made).containsExactly(1, 2, 1);
  }

  record Size(int width, int height) {}

  @Component(id = "test.area")
  static class Area implements IntSupplier {
    static final List<Area> FREED = new ArrayList<>();
    int area;

    Result<Void> init(Size size, DataDictionary parameters) {
      area = size.width * size.height * parameters.get(SCALE, 1).orThrow();
      return area < 0 ? Result.fail(new IllegalArgumentError("negative")) : Result.ok();
    }

    @Override
    public int getAsInt() {
      return area;
    }

    @Hook(Hook.When.FREE)
    void free() {
      FREED.add(this);
    }
  }

  @Test
  void aClassFactoryCallsTheInitMethodAndFreesWhatFails() {
    Classes.register(Area.class).orThrow();
    Factory<Size, IntSupplier> areas =
        Factory.ofComponent(Id.of("test.area"), IntSupplier.class, Area.class, Area::init)
            .cached(4);
    IntSupplier six = areas.create(new Size(2, 3)).orThrow();
    assertThat(six.getAsInt()).isEqualTo(6);
    assertThat(areas.create(new Size(2, 3)).orThrow()).isSameAs(six);
    assertThat(areas.create(new Size(-1, 1)).error().message()).isEqualTo("negative");
    assertThat(Area.FREED).map(Area::getAsInt).containsExactly(-1);
  }

  @Test
  void aWaiterThatGivesUpLeavesTheObjectInTheCache() throws Exception {
    CountDownLatch begun = new CountDownLatch(1);
    CountDownLatch mayEnd = new CountDownLatch(1);
    Factory<String, Object> slow =
        Factory.<String, Object>of(
                (name, parameters) -> {
                  begun.countDown();
                  mayEnd.await();
                  return new Object();
                })
            .cached(2);
    FutureTask<Result<Object>> maker = new FutureTask<>(() -> slow.create("a"));
    new Thread(maker).start();
    begun.await();
    Thread.currentThread().interrupt();
    Result<Object> impatient = slow.create("a");
    boolean interrupted = Thread.interrupted();
    mayEnd.countDown();
    assertThat(interrupted).isTrue();
    assertThat(impatient.error()).isInstanceOf(CancelledError.class);
    assertThat(maker.get().orThrow()).isSameAs(slow.create("a").orThrow());
  }

  @Test
  void whatAWaiterMakesAfterAFailureIsCached() throws Exception {
    AtomicReference<Thread> pending = new AtomicReference<>();
    Factory<String, Object> flaky =
        Factory.<String, Object>of(
                (name, parameters) -> {
                  Thread other = pending.getAndSet(null);
                  if (other == null) {
                    return new Object();
                  }
                  other.start();
                  while (other.isAlive() && other.getState() != Thread.State.WAITING) {
                    LockSupport.parkNanos(100_000);
                  }
                  throw new IllegalStateException("busy");
                })
            .cached(2);
    FutureTask<Result<Object>> waiter = new FutureTask<>(() -> flaky.create("a"));
    pending.set(new Thread(waiter));
    assertThat(flaky.create("a").error().message()).isEqualTo("busy");
    assertThat(waiter.get().orThrow()).isSameAs(flaky.create("a").orThrow());
  }
}
