package dev.tenon.kernel.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Interface;
import dev.tenon.kernel.Self;
import dev.tenon.kernel.objects.DispatchTest.Doubled;
import dev.tenon.kernel.objects.DispatchTest.Half;
import dev.tenon.kernel.objects.DispatchTest.Shape;
import dev.tenon.kernel.objects.DispatchTest.Square;
import org.junit.jupiter.api.Test;

class MistakesTest {
  @Component(id = "test.needy")
  static class Needy {
    final int size;

    Needy(int size) {
      this.size = size;
    }
  }

  @Component(id = "test.inner")
  class Inner {
    Object outer() {
      return MistakesTest.this;
    }
  }

  @Component(id = "test.miswired")
  static class Miswired {
    @Self Miswired self;
  }

  @Component(id = "test.secretive")
  abstract static class Secretive {
    abstract void secret();
  }

  @Component(id = "test.mishooked")
  static class Mishooked {
    @Hook(Hook.When.LOAD)
    void load() {}
  }

  @Component(id = "test.last", isFinal = true)
  static class Last {}

  @Component(id = "test.square")
  static class Impostor {}

  @Interface("test.shape")
  public interface OtherShape {}

  @Component(id = "test.other")
  static class Other implements OtherShape {}

  @Test
  void aMethodThatNoComponentImplements() {
    assertThat(Build.mistakeIn(Half.class))
        .isEqualTo(
            "class test.class: no component implements Shape.area(): implement that in Half, add a"
                + " base that does, or make the class ABSTRACT");
  }

  @Test
  void superWithNothingBelow() {
    assertThat(Build.mistakeIn(Doubled.class))
        .endsWith(
            "@Super Doubled.below is a Shape, which no earlier component implements: add a base"
                + " that does");
  }

  @Test
  void noUsableConstructor() {
    assertThat(Build.mistakeIn(Needy.class))
        .endsWith("Needy has no usable constructor: add one without parameters");
    assertThat(Build.mistakeIn(Inner.class))
        .endsWith("Inner has no usable constructor: make the nested class static");
  }

  @Test
  void faultyDeclarations() {
    assertThat(Build.mistakeIn()).endsWith("it has no components: add one");
    assertThat(Build.mistakeIn(String.class)).contains("java.lang.String is not a component");
    assertThat(Build.mistakeIn(Miswired.class)).contains("Miswired.self cannot be wired");
    assertThat(Build.mistakeIn(Secretive.class)).contains("leaves Secretive.secret() abstract");
    assertThat(Build.mistakeIn(Mishooked.class))
        .endsWith("Mishooked.load() cannot be a LOAD hook: declare it as static void load()");
  }

  @Test
  void idsThatAreUsedTwiceInOneClass() {
    assertThat(Build.mistakeIn(Square.class, Impostor.class))
        .contains("test.square (Impostor) has the Id of test.square (Square)");
    assertThat(Build.mistakeIn(Square.class, Other.class))
        .contains("Shape and OtherShape are different interfaces with the Id test.shape");
  }

  @Test
  void aFailedAddChangesNothing() {
    ObjectClass.Builder builder = ObjectClass.builder(Id.of("test.built"));
    builder.add(Square.class).orThrow();
    ObjectClass clashing =
        Build.attempt(Component.Kind.ABSTRACT, Doubled.class, Impostor.class).orThrow();
    assertThat(builder.add(clashing).isOk()).isFalse();
    builder.add(Last.class).orThrow();
    assertThat(builder.add(Doubled.class).error().message())
        .contains("cannot follow the final component test.last");

    ObjectClass built = builder.build().orThrow();
    assertThat(built.components())
        .map(c -> c.id().toString())
        .containsExactly("test.square", "test.last");
    assertThat(built.isFinished()).isFalse();
    assertThat(built.create(Shape.class).orThrow().area()).isEqualTo(4);
    assertThat(built.isFinished()).isTrue();
  }
}
