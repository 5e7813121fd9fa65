package dev.tenon.kernel.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Self;
import dev.tenon.kernel.Super;
import dev.tenon.kernel.objects.elsewhere.Scale;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** What is legal in a Java class works in a composed one, and what is not is reported. */
class UnusualJavaTest {
  public sealed interface Node {
    int weight();

    default String label() {
      return "weighs " + weight();
    }
  }

  public non-sealed interface Leaf extends Node {}

  @Component(id = "light")
  static class Light implements Leaf {
    @Override
    public int weight() {
      return 1;
    }
  }

  @Component(id = "heavy")
  abstract static class Heavy implements Leaf {
    @Super Leaf below;

    @Override
    public int weight() {
      return below.weight() + 9;
    }
  }

  @Test
  void anOpenInterfaceBringsTheMethodsOfItsSealedParent() {
    Node node = Build.object(Node.class, Light.class, Heavy.class);
    assertThat(node.label()).isEqualTo("weighs 10");
    assertThat(Instances.copyOnWrite(node).orThrow().weight()).isEqualTo(10);
  }

  record Token(int number) {}

  public interface Mint extends UnaryOperator<Token> {
    @Override
    Token apply(Token last);
  }

  @Component(id = "counting")
  static class Counting implements Mint {
    @Override
    public Token apply(Token last) {
      return new Token(last.number + 1);
    }
  }

  @Test
  void aGenericMethodMayBeNarrowedToATypeThatIsNotPublic() {
    Mint mint = Build.object(Mint.class, Counting.class);
    assertThat(mint.apply(new Token(1))).isEqualTo(new Token(2));
    assertThat(mint.andThen(mint).apply(new Token(1))).isEqualTo(new Token(3));
  }

  public interface Text extends Supplier<String> {
    @Override
    String get();
  }

  @Component(id = "hello")
  static class Hello implements Text {
    @Override
    public String get() {
      return "hello";
    }
  }

  @Component(id = "needy")
  abstract static class Needy implements Text {
    @Override
    public abstract String get();
  }

  @Test
  void aBridgeToAnAbstractMethodImplementsNothing() {
    assertThat(Build.object(Text.class, Hello.class, Needy.class).get()).isEqualTo("hello");
    assertThat(Build.mistakeIn(Needy.class)).contains("no component implements");
  }

  @Component(id = "seven")
  static class Seven implements Supplier<Integer> {
    @Override
    public Integer get() {
      return 7;
    }
  }

  @Component(id = "passing")
  static class Passing<T> implements Supplier<T> {
    @Super Supplier<T> below;

    @Override
    public T get() {
      return below.get();
    }
  }

  @Test
  void typeArgumentsMustAgreeUnlessOneIsLeftOpen() {
    assertThat(Build.mistakeIn(Hello.class, Seven.class))
        .endsWith(
            "seven (Seven) is a java.util.function.Supplier of java.lang.Integer, but hello (Hello) is one of java.lang.String: use one type argument in both");
    assertThat(Build.object(Text.class, Hello.class, Passing.class).get()).isEqualTo("hello");
  }

  @Component(id = "names")
  static class Names extends ArrayList<String> {
    private static final long serialVersionUID = 1;
  }

  @Component(id = "sized")
  static class Sized implements IntSupplier {
    int size = 3;

    @Override
    public int getAsInt() {
      return size;
    }
  }

  @Test
  @SuppressWarnings({"unchecked", "UndefinedEquals"}) // No class literal has type arguments.
  void anObjectThatIsAListIsEqualAsListsAre() {
    List<String> names = Build.object(List.class, Names.class, Sized.class);
    names.addAll(List.of("b", "a"));
    names.sort(null);
    assertThat(names.equals(List.of("a", "b"))).isTrue();
    assertThat(names.equals(List.of("a"))).isFalse();
    assertThat(new HashSet<>(Set.of(List.of("a", "b"))).contains(names)).isTrue();
    Iterator<String> iterator = names.iterator();
    assertThat(iterator.next()).isEqualTo("a");
  }

  @Component(id = "point")
  record Point(int x) implements IntSupplier {
    Point() {
      this(4);
    }

    @Override
    public int getAsInt() {
      return x;
    }
  }

  @Test
  void aRecordCanBeAComponentAndIsCopied() {
    IntSupplier point = Build.object(IntSupplier.class, Point.class);
    assertThat(Instances.copy(point).orThrow()).isEqualTo(point).isNotSameAs(point);
  }

  interface Secret {}

  @Component(id = "secretive")
  static class Secretive implements Secret {
    @Self Secret self;
  }

  @Test
  void anInterfaceThatIsNotPublicCannotBeWired() {
    assertThat(Build.mistakeIn(Secretive.class))
        .endsWith(
            "@Self Secretive.self is a Secret, which objects do not have: make that interface public or give it @Interface, and do not seal it");
  }

  public interface Starting {
    @Hook(Hook.When.INIT)
    default void start() {}
  }

  @Component(id = "starter")
  static class Starter implements Starting {}

  @Test
  void aHookInAnInterfaceIsReported() {
    assertThat(Build.mistakeIn(Starter.class))
        .endsWith(
            "Starting.start() is a hook in an interface, where it is never called: move it to the component");
  }

  @Component(id = "framed")
  static final class Framed {
    @Super Text below;

    @Override
    public String toString() {
      return "[" + below + "]";
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Framed that && below.equals(that.below);
    }

    @Override
    public int hashCode() {
      return below.hashCode();
    }
  }

  @Test
  void superAnswersTheMethodsOfObjectAsTheClassDidBefore() {
    ObjectClass framed = Build.classOf(Point.class, Hello.class, Framed.class);
    Object first = framed.create(Object.class).orThrow();
    Object second = framed.create(Object.class).orThrow();
    assertThat(first).hasToString("[Point[x=4]]").isEqualTo(second).hasSameHashCodeAs(second);
  }

  public static final class Refusal extends Exception {
    private static final long serialVersionUID = 1;
  }

  public interface Risky {
    void go() throws Refusal;
  }

  @Component(id = "daring")
  static class Daring implements Risky {
    @Override
    public void go() {}
  }

  @Test
  void reflectionOnAnObjectFindsTheExceptionsOfItsMethods() throws NoSuchMethodException {
    Method go = Build.object(Risky.class, Daring.class).getClass().getMethod("go");
    assertThat(go.getExceptionTypes()).containsExactly(Refusal.class);
  }

  public interface Purse extends Supplier<Token[]> {
    @Override
    Token[] get();
  }

  @Component(id = "full")
  static class Full implements Purse {
    @Override
    public Token[] get() {
      return new Token[] {new Token(1)};
    }
  }

  @Test
  void aGenericMethodMayBeNarrowedToAnArrayOfATypeThatIsNotPublic() {
    assertThat(Build.object(Purse.class, Full.class).get()).containsExactly(new Token(1));
  }

  @Component(id = "pan")
  abstract static class Pan implements Scale {
    @Override
    public int weight() {
      return 3;
    }
  }

  @Component(id = "lever")
  abstract static class Lever implements Scale {
    @Override
    public int doubled() {
      return 2 * weight();
    }
  }

  @Test
  void aComponentMayLeaveOpenAMethodOfAnInterfaceThatItCannotName() {
    assertThat(Build.object(Scale.class, Pan.class, Lever.class).doubled()).isEqualTo(6);
  }

  @Test
  void javaSerializationIsRefusedBecauseNothingCouldReadItBack() throws IOException {
    Object names = Build.object(Serializable.class, Names.class);
    try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream())) {
      assertThatThrownBy(() -> out.writeObject(names))
          .isInstanceOf(NotSerializableException.class)
          .hasMessageEndingWith("write it as a document");
    }
  }
}
