package dev.tenon.kernel.objects;

import static dev.tenon.kernel.objects.Hook.When.FREE;
import static dev.tenon.kernel.objects.Hook.When.INIT;
import static dev.tenon.kernel.objects.Hook.When.LOAD;
import static dev.tenon.kernel.objects.Hook.When.METADATA;
import static dev.tenon.kernel.objects.Hook.When.UNLOAD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.CancelledError;
import dev.tenon.kernel.Component;
import dev.tenon.kernel.Component.Kind;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IoError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.UnsupportedOperationError;
import dev.tenon.kernel.data.DataDictionary;
import dev.tenon.kernel.data.DataType;
import dev.tenon.kernel.data.Key;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LifecycleTest {
  static final List<String> LOG = new CopyOnWriteArrayList<>();
  static final Key<String> TITLE = Key.of(Id.of("title"), DataType.STRING);
  static final Key<String> ICON = Key.of(Id.of("icon"), DataType.STRING);

  private final Lifetime lifetime = Lifetime.create("test");
  private Lifetime.Scope scope;

  @BeforeEach
  void enter() {
    LOG.clear();
    scope = lifetime.enter();
  }

  @AfterEach
  void leave() {
    scope.close();
    lifetime.close();
  }

  @Component(id = "slow")
  static class SlowToClose {
    static final Semaphore CLOSING = new Semaphore(0);
    static final CountDownLatch MAY_CLOSE = new CountDownLatch(1);

    @Hook(LOAD)
    static void load() {
      LOG.add("opened");
      Lifetime.current()
          .own(
              () -> {
                CLOSING.release();
                MAY_CLOSE.await();
                LOG.add("closed");
              });
    }
  }

  @Test
  void aLoadWaitsUntilWhatTheLastOneMadeIsClosed() throws InterruptedException {
    ObjectClass first = Build.classOf(SlowToClose.class);
    ObjectClass second = Build.classOf(SlowToClose.class);
    first.finish().orThrow();
    Thread ending = new Thread(first.lifetime()::close);
    Thread loading = new Thread(() -> second.finish().orThrow());
    ending.start();
    SlowToClose.CLOSING.acquire();
    loading.start();
    while (loading.isAlive() && loading.getState() != Thread.State.WAITING) {
      LockSupport.parkNanos(100_000);
    }
    SlowToClose.MAY_CLOSE.countDown();
    ending.join();
    loading.join();
    assertThat(LOG).containsExactly("opened", "closed", "opened");
  }

  abstract static class Logging {
    @Hook(INIT)
    void init() {
      LOG.add("init " + getClass().getSimpleName());
    }

    @Hook(FREE)
    void free() {
      LOG.add("free " + getClass().getSimpleName());
    }
  }

  @Component(id = "test.a")
  static class A extends Logging {
    @Hook(METADATA)
    static DataDictionary metadata() {
      return DataDictionary.of(TITLE, "a").with(ICON, "a.png");
    }
  }

  @Component(id = "test.b")
  static class B extends Logging {}

  @Component(id = "test.refusing")
  static class Refusing {
    @Hook(INIT)
    Result<Void> init() {
      return Result.fail(new IoError("no device"));
    }

    @Hook(FREE)
    void free() {
      LOG.add("free Refusing");
    }
  }

  @Component(id = "test.sticky")
  static class Sticky {
    @Hook(FREE)
    void free() {
      throw new IllegalStateException("stuck");
    }
  }

  @Component(id = "test.loaded")
  static class Loaded {
    @Hook(LOAD)
    static void load() {
      LOG.add("load");
      Lifetime.current().own(() -> LOG.add("close resource"));
    }

    @Hook(UNLOAD)
    static void unload() {
      LOG.add("unload");
    }
  }

  @Component(id = "test.unloadable")
  static class Unloadable {
    @Hook(LOAD)
    static Result<Void> load() {
      return Result.fail(new IoError("no licence"));
    }
  }

  @Test
  void initRunsForwardsAndFreeBackwardsOnceAndPastFailures() {
    Object object = Build.object(Object.class, A.class, Sticky.class, B.class);
    assertThat(Instances.free(object).error().message()).isEqualTo("1 error: Sticky.free(): stuck");
    Instances.free(object).orThrow();
    assertThat(LOG).containsExactly("init A", "init B", "free B", "free A");
  }

  @Test
  void aFailedInitFreesThoseBeforeItInReverse() {
    Result<Object> result = Build.classOf(A.class, B.class, Refusing.class).create(Object.class);
    assertThat(result.error()).isInstanceOf(IoError.class);
    assertThat(result.error().message()).isEqualTo("class test.class: Refusing.init(): no device");
    assertThat(LOG).containsExactly("init A", "init B", "free B", "free A");
  }

  @Test
  void anImplementationIsLoadedWhileAnyFinishedClassHasIt() {
    ObjectClass first = Build.classOf(Loaded.class);
    ObjectClass second = Build.classOf(Loaded.class, Sticky.class);
    assertThat(LOG).isEmpty();
    first.finish().orThrow();
    second.finish().orThrow();
    first.lifetime().close();
    assertThat(LOG).containsExactly("load");
    second.lifetime().close();
    Build.classOf(Loaded.class).finish().orThrow();
    assertThat(LOG).containsExactly("load", "unload", "close resource", "load");
  }

  @Test
  void aFailedLoadUnloadsThoseBeforeIt() {
    ObjectClass broken = Build.classOf(Loaded.class, Unloadable.class);
    assertThat(broken.create(Object.class).error().message())
        .isEqualTo("class test.class: Unloadable.load(): no licence");
    assertThat(LOG).containsExactly("load", "unload", "close resource");
  }

  @Test
  void aSingletonIsMadeOnceAndFreedByItsClass() {
    ObjectClass single = Build.attempt(Kind.SINGLETON, Loaded.class, A.class).orThrow();
    List<Object> objects =
        IntStream.range(0, 64)
            .parallel()
            .mapToObj(i -> single.create(Object.class).orThrow())
            .toList();
    assertThat(objects).containsOnly(objects.get(0));
    assertThat(Instances.copy(objects.get(0)).error())
        .isInstanceOf(UnsupportedOperationError.class);
    Instances.free(objects.get(0)).orThrow();
    assertThat(LOG).containsExactly("load", "init A");
    lifetime.close();
    assertThat(LOG).containsExactly("load", "init A", "free A", "unload", "close resource");
  }

  @Test
  void anAbstractClassIsOnlyABaseAndTakesItsHeirsWithIt() {
    ObjectClass base = Build.attempt(Kind.ABSTRACT, A.class).orThrow();
    assertThat(base.create(Object.class).error()).isInstanceOf(UnsupportedOperationError.class);
    ObjectClass.Builder builder = ObjectClass.builder(Id.of("test.heir"));
    builder.metadata(DataDictionary.of(TITLE, "heir")).add(base).orThrow();
    builder.add(base).orThrow();
    ObjectClass heir = builder.build().orThrow();
    assertThat(heir.components()).hasSize(1);
    assertThat(heir.metadata()).isEqualTo(DataDictionary.of(TITLE, "heir").with(ICON, "a.png"));
    assertThat(heir.create(Object.class).isOk()).isTrue();
    base.lifetime().close();
    assertThat(heir.create(Object.class).error().message()).startsWith("class test.heir has ended");
  }

  @Test
  void anOwningHandleFreesUnlessReleased() {
    try (Owned<Object> kept = Owned.of(Build.object(Object.class, A.class));
        Owned<Object> dropped = Owned.of(Build.object(Object.class, B.class))) {
      assertThat(kept.release()).isNotSameAs(dropped.get());
      assertThatThrownBy(kept::get).isInstanceOf(IllegalStateException.class);
    }
    assertThat(LOG).containsExactly("init A", "init B", "free B");
  }

  @Component(id = "test.interruptedhook")
  static class InterruptedHook {
    @Hook(INIT)
    void init() throws InterruptedException {
      throw new InterruptedException();
    }
  }

  @Component(id = "test.interruptedconstructor")
  static class InterruptedConstructor {
    InterruptedConstructor() throws InterruptedException {
      throw new InterruptedException();
    }
  }

  @Test
  void anInterruptedHookOrConstructorLeavesTheThreadInterrupted() {
    for (Class<?> component : List.of(InterruptedHook.class, InterruptedConstructor.class)) {
      ObjectClass type = Build.classOf(component);
      for (int i = 0; i < 20; i++) { // Later objects are made by generated code.
        Result<Object> result = type.create(Object.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(result.error()).isInstanceOf(CancelledError.class);
      }
    }
  }

  @Component(id = "test.nameless")
  static class Nameless {
    @Hook(METADATA)
    static DataDictionary metadata() {
      return null;
    }
  }

  @Test
  void aMetadataHookThatReturnsNullIsNamed() {
    assertThat(Build.mistakeIn(Nameless.class))
        .endsWith("Nameless.metadata() returned null: return DataDictionary.empty()");
  }
}
