package dev.tenon.registries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.objects.Hook;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PublishedTest extends InALifetime {
  private static final Published<String> A = Published.of(Id.of("test.a"), String.class);
  private static final Published<String> B = Published.of(Id.of("test.b"), String.class);

  private static final List<String> HOOKS = new ArrayList<>();

  @Component(id = "test.class.service")
  @Publish("test.service")
  static class Service implements Runnable {
    @Override
    public void run() {}

    @Hook(Hook.When.FREE)
    void free() {
      HOOKS.add("free");
    }

    @Hook(Hook.When.UNLOAD)
    static void unload() {
      HOOKS.add("unload");
    }
  }

  @Test
  void anObjectIsFreedBeforeItsComponentIsUnloaded() {
    HOOKS.clear();
    Registration plugin = Classes.register(Service.class).orThrow();
    Published.of(Id.of("test.service"), Runnable.class).get().orThrow().run();
    plugin.close();
    assertThat(HOOKS).containsExactly("free", "unload");
  }

  @Test
  void anObjectOfAnotherPluginsClassIsDroppedWithThatClass() {
    Published<Runnable> borrowed = Published.of(Id.of("test.borrowed"), Runnable.class);
    borrowed
        .define(() -> Classes.create(Id.of("test.class.service"), Runnable.class).orThrow())
        .orThrow();
    Registration plugin = Classes.register(Service.class).orThrow();
    Runnable first = borrowed.get().orThrow();
    assertThat(borrowed.get().orThrow()).isSameAs(first);

    plugin.close();
    assertThat(borrowed.get().error().message()).contains("test.class.service is not in");
    Classes.register(Service.class).orThrow();
    assertThat(borrowed.get().orThrow()).isNotSameAs(first);
  }

  private static <T> FutureTask<T> onAThread(Callable<T> body) {
    FutureTask<T> task = new FutureTask<>(body);
    new Thread(task).start();
    return task;
  }

  @Test
  void isMadeOnceOnFirstUseInTheDefinersLifetime() throws Exception {
    AtomicInteger made = new AtomicInteger();
    CountDownLatch asking = new CountDownLatch(4);
    A.define(
            () -> {
              asking.await();
              return made.incrementAndGet() + " in " + Lifetime.current();
            })
        .orThrow();
    assertThat(made).hasValue(0);
    List<FutureTask<String>> users = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      users.add(
          onAThread(
              () -> {
                asking.countDown();
                return A.get().orThrow();
              }));
    }
    for (FutureTask<String> user : users) {
      assertThat(user.get()).isEqualTo("1 in test");
    }
  }

  @Test
  void followsItsDefinition() {
    assertThat(A.get().error().message())
        .startsWith("no plugin defines a published object: test.a is not in");
    Registration first = A.define(() -> "first").orThrow();
    assertThat(A.define(() -> "rival").isOk()).isFalse();
    assertThat(A.get().orThrow()).isEqualTo("first");
    first.close();
    A.define(() -> "second").orThrow();
    assertThat(A.get().orThrow()).isEqualTo("second");
    assertThat(Published.of(A.id(), Long.class).get().error().message())
        .isEqualTo("published object test.a: java.lang.String is no java.lang.Long");
  }

  @Test
  void aFailureIsTriedAgain() {
    AtomicInteger tries = new AtomicInteger();
    A.define(
            () -> {
              if (tries.incrementAndGet() == 1) {
                throw new IOException("busy");
              }
              return "made";
            })
        .orThrow();
    assertThat(A.get().error().message()).isEqualTo("published object test.a: busy");
    assertThat(A.get().orThrow()).isEqualTo("made");
  }

  @Test
  void aCycleIsNamed() {
    A.define(() -> B.get().orThrow()).orThrow();
    B.define(() -> A.get().orThrow()).orThrow();
    assertThat(A.get().error().message())
        .endsWith("test.a needs itself: test.a -> test.b -> test.a");
  }

  @Test
  void aCycleAcrossThreadsFailsInsteadOfHanging() throws Exception {
    CountDownLatch bothBegun = new CountDownLatch(2);
    for (Published<String> one : List.of(A, B)) {
      one.define(
              () -> {
                bothBegun.countDown();
                bothBegun.await();
                return (one == A ? B : A).get().orThrow();
              })
          .orThrow();
    }
    FutureTask<Result<String>> other = onAThread(B::get);
    assertThat(A.get().error().message()).contains("needs itself");
    assertThat(other.get().error().message()).contains("needs itself");
  }

  @Component(id = "test.clock")
  @Publish("test.clock")
  static class Clock implements Runnable {
    static final List<String> LOG = new ArrayList<>();

    @Publish("test.a")
    static Result<String> greeting() {
      return Result.ok("hello");
    }

    @Override
    public void run() {
      LOG.add("run");
    }

    @Hook(Hook.When.FREE)
    void free() {
      LOG.add("free");
    }
  }

  @Test
  void annotationsDefineFromAMethodOrAComponent() {
    Classes.register(Clock.class).orThrow();
    assertThat(A.get().orThrow()).isEqualTo("hello");
    Published.of(Id.of("test.clock"), Runnable.class).get().orThrow().run();
    lifetime.close();
    assertThat(Clock.LOG).containsExactly("run", "free");
  }

  @Test
  void aPrimitiveTypeIsRefused() {
    assertThatThrownBy(() -> Published.of(A.id(), int.class))
        .hasMessage("use the wrapper class of int for test.a");
  }
}
