package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static dev.tenon.serialization.Trips.fault;
import static dev.tenon.serialization.Trips.jsonOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Registration;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.objects.Instances;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ParametersTest {
  enum Finish {
    MATTE,
    GLOSSY
  }

  record Lamp(
      String name,
      @Param(label = "Power", min = 0, max = 500, step = 5, unit = "W", defaultValue = "60")
          double power,
      @Param(
              choices = {"E14", "E27"},
              defaultValue = "E27")
          String socket) {}

  record Login(
      @Param(secret = true, min = 1000, max = 9999) int pin,
      Finish surfaceFinish,
      Optional<Integer> tries) {}

  static final class Box {
    boolean hollow;
    float wall = 0.1f;
    long count = 3;
    Color color = Color.WHITE;

    static void describeIO(Describer<Box> io) {
      Member<?, ?> hollow = io.bool("hollow", b -> b.hollow, (b, v) -> b.hollow = v);
      io.beginIf(hollow, 1, 1);
      io.float32("wall", b -> b.wall, (b, v) -> b.wall = v)
          .range(0.1, 2)
          .unit("mm")
          .help("Thickness");
      io.endIf();
      io.int64("count", b -> b.count, (b, v) -> b.count = v).range(1, Double.POSITIVE_INFINITY);
      io.member("color", Color.class, b -> b.color, (b, v) -> b.color = v);
    }
  }

  @Test
  void theSampleOfTheManual() {
    Lamp lamp = new Lamp("desk", 40, "E14");
    List<String> form = new ArrayList<>();

    for (Parameter each : Parameters.of(lamp).orThrow()) {
      form.add(each.label() + ": " + each.value() + " " + each.unit());
    }
    Lamp brighter = Parameters.set(lamp, "power", 100).orThrow();

    assertThat(form).containsExactly("Name: desk ", "Power: 40.0 W", "Socket: E14 ");
    assertThat(brighter).isEqualTo(new Lamp("desk", 100, "E14"));
  }

  @Test
  void aRecordTellsWhatItsAnnotationsDeclare() {
    Parameter power = Parameters.at(new Lamp("a", 40, "E14"), "power").orThrow();
    List<Parameter> login =
        Parameters.of(new Login(1234, Finish.MATTE, Optional.empty())).orThrow();

    assertThat(List.of(power.min(), power.max(), power.step()))
        .containsExactly(OptionalDouble.of(0), OptionalDouble.of(500), OptionalDouble.of(5));
    assertThat(power.type()).isEqualTo(Double.class);
    assertThat(power.defaultValue()).contains(60.0);
    assertThat(login.get(0).isSecret()).isTrue();
    assertThat(login.get(0)).hasToString("pin: int32");
    assertThat(login.get(1).label()).isEqualTo("Surface finish");
    assertThat(login.get(1).choices()).containsExactly(Finish.MATTE, Finish.GLOSSY);
  }

  @Test
  void aConditionHidesAMemberAndKeepsItFromBeingSet() {
    Box box = new Box();

    assertThat(Parameters.at(box, "wall").orThrow().isHidden()).isTrue();
    assertThat(Parameters.set(box, "wall", 1).error().message())
        .isEqualTo("wall: a condition hides it now, so a save would not keep its value");
    Parameters.set(box, "hollow", true).orThrow();
    Parameters.set(box, "wall", 1.5).orThrow();

    Parameter wall = Parameters.at(box, "wall").orThrow();
    assertThat(
            List.of(wall.isHidden(), wall.help(), wall.value(), wall.defaultValue().orElseThrow()))
        .containsExactly(false, "Thickness", 1.5f, 0.1f);
  }

  @Test
  void oneRangeServesReadingSettingSavingAndTheSchema() {
    assertThat(fault("{'name':'a','power':501}", Lamp.class))
        .endsWith("content.power: expected a number from 0 to 500, found 501.0");
    assertThat(fault("{'hollow':false,'count':0}", Box.class))
        .endsWith("content.count: expected at least 1, found 0");
    assertThat(Parameters.set(new Lamp("a", 1, "E14"), "power", Double.NaN).error().message())
        .isEqualTo("power: expected a number from 0 to 500, found \"NaN\"");
    assertThat(Parameters.set(new Lamp("a", 1, "E14"), "socket", "B22").error().message())
        .isEqualTo("socket: expected one of \"E14\", \"E27\", found \"B22\"");
    assertThat(Document.of(KIND, new Lamp("a", -1, "E14")).toBytes(Format.BINARY).error().message())
        .isEqualTo("content.power: expected a number from 0 to 500, found -1.0");
    assertThat(Documents.schema(KIND, ValueType.of(Lamp.class)).orThrow().replaceAll("\\s", ""))
        .contains(
            "\"maximum\":500,\"minimum\":0,\"not\":{\"enum\":[\"NaN\"",
            "\"title\":\"Power\"",
            "\"enum\":[\"E14\",\"E27\"]");
  }

  @Test
  void aFloatAtTheEndOfItsRangeIsInIt() {
    assertThat(jsonOf(Trips.read("{'hollow':true,'wall':0.1}", Box.class).content()))
        .contains("'wall':0.1");
  }

  @Test
  void noErrorShowsASecret() {
    Login login = new Login(1234, Finish.MATTE, Optional.empty());

    assertThat(
            List.of(
                fault("{'pin':77777,'surfaceFinish':'MATTE'}", Login.class),
                fault("{'pin':'77777','surfaceFinish':'MATTE'}", Login.class),
                Parameters.set(login, "pin", 77777).error().describe(),
                Editor.of(Document.of(KIND, login)).setText("pin", "77777x").error().describe()))
        .allMatch(message -> message.contains("pin: ") && !message.contains("77777"));
  }

  @Test
  void aValueIsConvertedIfItFitsAndRefusedIfNot() {
    Login login = new Login(1234, Finish.MATTE, Optional.empty());

    assertThat(Parameters.set(login, "tries", 3L).orThrow().tries()).contains(3);
    assertThat(Parameters.set(login, "tries", null).orThrow().tries()).isEmpty();
    assertThat(Parameters.set(login, "tries", 1.5).error().message())
        .startsWith("tries: expected")
        .endsWith("1.5");
    assertThat(Parameters.set(login, "surfaceFinish", "MATTE").error().message())
        .isEqualTo("surfaceFinish: expected a Finish, found a String");
    assertThat(Parameters.set(login, "trys", 1).error().message())
        .isEqualTo("trys: there is no member \"trys\" (did you mean \"tries\"?)");
    assertThat(Parameters.at(login, "tries..x").error().message()).contains("that is no path");
  }

  record Worded(@Param(min = 1) String text) {}

  record Outside(@Param(max = 1, defaultValue = "2") int count) {}

  record Empty(@Param(min = 2, max = 1) int count) {}

  @Test
  void aFaultyDeclarationIsNamed() {
    assertThat(Parameters.of(new Worded("")).error().message())
        .endsWith("text has a range, but is no number");
    assertThat(Parameters.of(new Outside(1)).error().message())
        .endsWith("the default of count: expected at most 1, found 2");
    assertThat(Parameters.of(new Empty(1)).error().message())
        .endsWith("no number is in the range of count");
  }

  @Test
  void anObjectOfAClassHasTheMembersOfAllItsComponents() {
    Registration classes = Shapes.registerAll();
    try (classes) {
      Shapes.Shape shape = Shapes.scaled(2, 3);

      assertThat(Parameters.of(shape).orThrow())
          .extracting(each -> each.component().orElseThrow() + " " + each.path())
          .containsExactly("test.class.circle radius", "test.class.scaled factor");
      assertThat(Parameters.at(shape, "factor").orThrow().defaultValue()).contains(2);
      Parameters.set(shape, "radius", 1).orThrow();
      assertThat(shape.area()).isEqualTo(9);
      assertThat(Parameters.set(Instances.readOnly(shape), "radius", 5).isOk()).isFalse();
      Shapes.Shape value = Instances.copyOnWrite(shape).orThrow();
      Shapes.Shape sharing = Instances.copy(value).orThrow();
      Parameters.set(sharing, "radius", 2).orThrow();
      assertThat(List.of(value.area(), sharing.area())).containsExactly(9.0, 36.0);
    }
  }
}
