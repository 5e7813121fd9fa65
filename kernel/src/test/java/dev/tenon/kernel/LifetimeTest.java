package dev.tenon.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.testing.GcFinalization;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class LifetimeTest {
  private final List<String> log = new ArrayList<>();
  private final Lifetime lifetime = Lifetime.create("test");

  @Test
  void closesInReverseOrderAndPastFailures() {
    lifetime.own(() -> log.add("first"));
    lifetime.child("child").own(() -> log.add("child's"));
    lifetime.own(
        () -> {
          throw new IOException("stuck");
        });
    lifetime.own(() -> log.add("last"));
    assertThat(lifetime.end().error().message()).isEqualTo("ending test: 1 error: stuck");
    assertThat(log).containsExactly("last", "child's", "first");
    assertThat(lifetime.end().isOk()).isTrue();
  }

  @Test
  void aResourceIsClosedOnceByWhoeverComesFirst() {
    Lifetime other = Lifetime.create("other");
    Registration early = lifetime.own(() -> log.add("early"));
    Registration shared = lifetime.own(() -> log.add("shared"), other);
    early.close();
    other.close();
    assertThat(shared.isActive()).isFalse();
    lifetime.close();
    assertThat(log).containsExactly("early", "shared");
  }

  @Test
  void anEndedLifetimeClosesNewResourcesAtOnce() {
    lifetime.close();
    assertThat(lifetime.own(() -> log.add("late")).isActive()).isFalse();
    assertThat(log).containsExactly("late");
    assertThat(lifetime.child("late").isEnded()).isTrue();
  }

  @Test
  void noResourceSlipsThroughARaceWithTheEnd() throws Exception {
    AtomicInteger closed = new AtomicInteger();
    CountDownLatch begun = new CountDownLatch(100);
    Thread adder =
        new Thread(
            () -> {
              for (int i = 0; i < 20_000; i++) {
                lifetime.own(closed::incrementAndGet);
                begun.countDown();
              }
            });
    adder.start();
    begun.await();
    lifetime.close();
    adder.join();
    assertThat(closed).hasValue(20_000);
  }

  @Test
  void enteringSetsAndRestoresTheLifetimeAndTheContextClassLoader() {
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    ClassLoader loader = new ClassLoader() {};
    Lifetime plugin = lifetime.child("plugin", loader);
    plugin
        .child("part")
        .run(
            () -> {
              assertThat(Lifetime.current().isWithin(plugin)).isTrue();
              assertThat(Lifetime.root().call(LifetimeTest::contextLoader).orThrow()).isSameAs(own);
              assertThat(contextLoader()).isSameAs(loader);
            })
        .orThrow();
    assertThat(Lifetime.current()).isSameAs(Lifetime.root());
    assertThat(contextLoader()).isSameAs(own);
  }

  private static ClassLoader contextLoader() {
    return Thread.currentThread().getContextClassLoader();
  }

  @Test
  void aFailureThatABodyReturnsIsNotDropped() {
    assertThat(lifetime.run(() -> Result.fail(new IoError("lost"))).error().message())
        .isEqualTo("lost");
  }

  @Test
  void theRootNeverEnds() {
    assertThatThrownBy(Lifetime.root()::close).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void observersRunInOrderInTheirLifetimeAndPastFailures() {
    Emitter<String> emitter = Emitter.create();
    lifetime.run(() -> emitter.observe(e -> log.add(e + " in " + Lifetime.current()))).orThrow();
    emitter.observe(e -> log.add("second"));
    emitter.observe(-1, e -> log.add("early"));
    Registration failing = emitter.observe(-2, e -> Result.fail(new IoError("no")).orThrow());
    assertThat(emitter.emit("x").error().message())
        .isEqualTo("1 error: observer of application: no");
    assertThat(log).containsExactly("early", "x in test", "second");

    log.clear();
    failing.close();
    lifetime.close();
    emitter.emit("y").orThrow();
    assertThat(log).containsExactly("early", "second");
  }

  @Test
  void anObserverMayAddAndRemoveObservers() {
    Emitter<String> emitter = Emitter.create();
    Registration doomed = emitter.observe(1, e -> log.add("doomed"));
    emitter.observe(
        e -> {
          doomed.close();
          emitter.observe(later -> log.add("added saw " + later));
        });
    emitter.emit("a").orThrow();
    emitter.emit("b").orThrow();
    assertThat(log).containsExactly("added saw b");
  }

  @Test
  void aLifetimeEndsWithAnotherButNotTheOtherWayRound() {
    Lifetime early = Lifetime.create("early");
    Lifetime follower = Lifetime.create("follower");
    early.endWith(lifetime);
    follower.endWith(lifetime);
    early.close();
    assertThat(follower.isEnded()).isFalse();
    lifetime.close();
    assertThat(follower.isEnded()).isTrue();
    assertThatThrownBy(() -> Lifetime.root().endWith(lifetime))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aCleanerCanEndALifetimeThoughItsThreadRefusesAContextClassLoader() throws Exception {
    Lifetime plugin = lifetime.child("plugin", new ClassLoader() {});
    plugin.own(() -> log.add("closed"));
    FutureTask<Result<Void>> ending = new FutureTask<>(plugin::end);
    Cleaner.create().register(new Object(), ending);
    GcFinalization.awaitDone(ending);
    ending.get().orThrow();
    assertThat(log).containsExactly("closed");
  }
}
