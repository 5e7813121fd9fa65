package dev.tenon.kernel.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Interface;
import dev.tenon.kernel.Self;
import dev.tenon.kernel.Super;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class DispatchTest {
  @Interface("test.shape")
  public interface Shape {
    double area();

    String label();

    default String summary() {
      return label() + "!";
    }
  }

  @Component(id = "test.square")
  public static class Square implements Shape {
    @Self Shape self;

    @Override
    public double area() {
      return 4;
    }

    @Override
    public String label() {
      return "square of " + self.area();
    }
  }

  @Component(id = "test.doubled")
  public abstract static class Doubled implements Shape {
    @Super private Shape below;

    @Override
    public double area() {
      return 2 * below.area();
    }
  }

  @Component(id = "test.quoted")
  abstract static class Quoted implements Shape {
    @Super Shape below;

    @Override
    public String summary() {
      return "<" + below.summary() + " " + area() + ">";
    }
  }

  @Test
  void selfReachesTheLastOverrideAndSuperTheOneBefore() {
    Shape shape = Build.object(Shape.class, Square.class, Doubled.class);
    assertThat(shape.label()).isEqualTo("square of 8.0");
    assertThat(Proxy.isProxyClass(shape.getClass())).isFalse();
  }

  @Test
  void defaultAndOpenMethodsRunOnTheWholeObject() {
    Shape shape = Build.object(Shape.class, Square.class, Quoted.class, Doubled.class);
    assertThat(shape.summary()).isEqualTo("<square of 8.0! 8.0>");
  }

  @Component(id = "test.half")
  abstract static class Half implements Shape {
    @Override
    public String label() {
      return "half";
    }
  }

  @Test
  void superSaysSoWhenNothingEarlierHasTheMethod() {
    Shape shape = Build.object(Shape.class, Half.class, Doubled.class);
    assertThatThrownBy(shape::area)
        .hasMessage("Shape.area() was called through @Super, but no earlier component has it");
  }

  public interface Store<T> {
    void put(T value);

    T get();
  }

  public interface TextStore extends Store<String> {
    @Override
    void put(String value);

    @Override
    String get();
  }

  @Component(id = "test.text")
  static class Text implements TextStore {
    String value = "";

    @Override
    public void put(String value) {
      this.value = value;
    }

    @Override
    public String get() {
      return value;
    }
  }

  @Component(id = "test.bracketed")
  static class Bracketed implements Store<String> {
    @Super Store<String> below;

    @Override
    public void put(String value) {
      below.put("[" + value);
    }

    @Override
    public String get() {
      return below.get() + "]";
    }
  }

  @Component(id = "test.starred")
  abstract static class Starred implements TextStore {
    @Super TextStore below;

    @Override
    public void put(String value) {
      below.put("*" + value);
    }
  }

  @Test
  void genericAndCovariantDeclarationsAreOneMethod() {
    TextStore text = Build.object(TextStore.class, Text.class, Bracketed.class, Starred.class);
    Store<String> generic = text;
    text.put("a");
    assertThat(generic.get()).isEqualTo("[*a]");
    generic.put("b");
    assertThat(text.get()).isEqualTo("[*b]");
  }

  public interface Mixer {
    String mix(boolean z, byte b, char c, short s, int i, long j, float f, double d);

    String mix(String first, int... rest);

    long mix(long value);

    int mix(int value);

    void fail() throws IOException;
  }

  @Component(id = "test.mixing")
  static class Mixing implements Mixer {
    @Override
    public String mix(boolean z, byte b, char c, short s, int i, long j, float f, double d) {
      return z + " " + b + " " + c + " " + s + " " + i + " " + j + " " + f + " " + d;
    }

    @Override
    public String mix(String first, int... rest) {
      return first + Arrays.toString(rest);
    }

    @Override
    public long mix(long value) {
      return value + 1;
    }

    @Override
    public int mix(int value) {
      return value + 2;
    }

    @Override
    public void fail() throws IOException {
      throw new IOException("as it is");
    }
  }

  @Component(id = "test.negating")
  abstract static class Negating implements Mixer, Supplier<String> {
    @Super Mixer below;

    @Override
    public long mix(long value) {
      return -below.mix(value);
    }

    @Override
    public String get() {
      return mix("via this", 1);
    }
  }

  @Test
  void primitivesOverloadsVarargsAndCheckedExceptionsPassThrough() {
    Mixer mixer = Build.object(Mixer.class, Mixing.class, Negating.class);
    assertThat(mixer.mix(true, (byte) 1, 'c', (short) 2, 3, 1L << 40, 5f, 6d))
        .isEqualTo("true 1 c 2 3 1099511627776 5.0 6.0");
    assertThat(mixer.mix("v", 1, 2)).isEqualTo("v[1, 2]");
    assertThat(mixer.mix(10L)).isEqualTo(-11);
    assertThat(mixer.mix(10)).isEqualTo(12);
    assertThatThrownBy(mixer::fail).isExactlyInstanceOf(IOException.class).hasMessage("as it is");
    assertThat(Instances.cast(mixer, Supplier.class).orThrow().get()).isEqualTo("via this[1]");
  }

  @Interface("test.polite")
  interface Polite extends Shape {
    @Override
    default String summary() {
      return "if you please";
    }

    @Override
    default String label() {
      return "loses to a component's code";
    }
  }

  @Component(id = "test.courteous")
  abstract static class Courteous implements Polite {}

  @Test
  void defaultsRankAsInJavaAlsoInAnInterfaceThatIsNotPublic() {
    Polite polite = Build.object(Polite.class, Square.class, Courteous.class, Doubled.class);
    assertThat(polite.summary()).isEqualTo("if you please");
    assertThat(polite.label()).isEqualTo("square of 8.0");
  }

  @Test
  void aClassDescribesItself() {
    ObjectClass base = Build.classOf(Square.class);
    ObjectClass derived = Build.classOf(Square.class, Courteous.class);
    assertThat(derived.interfaces())
        .map(Object::toString)
        .containsExactly("test.shape", "test.polite");
    assertThat(derived.interfaces().get(1).bases()).containsExactly(base.interfaces().get(0));
    assertThat(derived.components().get(1).javaType()).isEqualTo(Courteous.class);
    assertThat(derived.implementsInterface(Polite.class)).isTrue();
    assertThat(base.implementsInterface(Polite.class)).isFalse();
    assertThat(derived.isSubclassOf(base)).isTrue();
    assertThat(base.isSubclassOf(derived)).isFalse();
    assertThat(Instances.classOf(derived.create(Shape.class).orThrow())).contains(derived);
    assertThat(Instances.classOf("text")).isEmpty();
  }

  @Test
  void aWrongCastSaysWhatTheObjectIs() {
    Shape shape = Build.object(Shape.class, Square.class);
    assertThat(Instances.cast(shape, Runnable.class).error().message())
        .isEqualTo(
            "class test.class is no java.lang.Runnable: it implements [%s]", Shape.class.getName());
    assertThat(Build.classOf(Square.class).create(Square.class).error().message())
        .endsWith("an object has the interfaces of its components, never their Java classes");
  }
}
