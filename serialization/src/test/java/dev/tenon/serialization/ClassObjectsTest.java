package dev.tenon.serialization;

import static dev.tenon.serialization.Shapes.circle;
import static dev.tenon.serialization.Shapes.group;
import static dev.tenon.serialization.Shapes.part;
import static dev.tenon.serialization.Shapes.registerAll;
import static dev.tenon.serialization.Shapes.scaled;
import static dev.tenon.serialization.Trips.KIND;
import static dev.tenon.serialization.Trips.document;
import static dev.tenon.serialization.Trips.fault;
import static dev.tenon.serialization.Trips.json;
import static dev.tenon.serialization.Trips.jsonOf;
import static dev.tenon.serialization.Trips.read;
import static dev.tenon.serialization.Trips.trip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.objects.Instances;
import dev.tenon.kernel.objects.ObjectClass;
import dev.tenon.registries.Classes;
import dev.tenon.serialization.Shapes.Circle;
import dev.tenon.serialization.Shapes.Group;
import dev.tenon.serialization.Shapes.Scene;
import dev.tenon.serialization.Shapes.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ClassObjectsTest {
  private Registration classes;

  @BeforeEach
  void register() {
    classes = registerAll();
  }

  @AfterEach
  void unregister() {
    classes.close();
  }

  @Test
  void writesJsonForPeople(@TempDir Path folder) throws IOException {
    Shape twice = scaled(0.5, 3);
    Path file = folder.resolve("scene.json");
    Documents.write(file, KIND, new Scene("two", List.of(twice, group(twice), group()))).orThrow();
    assertThat(Files.readString(file))
        .isEqualTo(
            """
            {
              "identification": "test",
              "content": {
                "name": "two",
                "shapes": [
                  {
                    "@id": 1,
                    "@class": "test.class.scaled",
                    "factor": 3,
                    "@base": {
                      "test.class.circle": {
                        "radius": 0.5
                      }
                    }
                  },
                  {
                    "@class": "test.class.group",
                    "members": [
                      {"@ref": 1}
                    ]
                  },
                  {
                    "@class": "test.class.group",
                    "members": []
                  }
                ]
              }
            }
            """);
  }

  @ParameterizedTest
  @EnumSource
  void keepsClassesBasesAndSharing(Format format) {
    Shape twice = scaled(2, 3);
    Scene scene =
        trip(format, Scene.class, new Scene("s", List.of(group(twice, circle(1)), twice)));
    assertThat(scene.shapes()).extracting(Shape::area).containsExactly(39.0, 36.0);
    assertThat(part(scene.shapes().get(0), Group.class).members.get(0))
        .isSameAs(scene.shapes().get(1));
  }

  @Test
  void readsReservedKeysInAnyOrderAndReferencesThatPointForward() {
    Scene scene =
        read(
                """
                {'shapes': [{'@ref': 7},
                  {'@base': {'test.class.circle': {'radius': 2}}, 'factor': 5, '@id': 7, '@class': 'test.class.scaled'}],
                 'name': 's'}""",
                Scene.class)
            .content();
    assertThat(scene.shapes().get(0)).isSameAs(scene.shapes().get(1));
    assertThat(scene.shapes().get(0).area()).isEqualTo(60);
  }

  @Test
  void aBaseThatIsLeftOutKeepsItsInitialValues() {
    assertThat(read("{'@class':'test.class.scaled'}", Shape.class).content().area()).isEqualTo(6);
  }

  @Test
  void namesFileLineColumnAndPathOfEveryFault() {
    BaseError error =
        Documents.read(
                document(
                    """
                    {'name': 's', 'shapes': [
                      {'@class': 'test.class.circle', 'radius': 'big'},
                      {'radius': 1},
                      {'@ref': 4},
                      {'@class': 'test.class.scaled', 'factor': 1.5, '@base': {'test.class.circle': {'radius': null}}}]}"""),
                KIND,
                Scene.class)
            .error();
    assertThat(error.nested())
        .extracting(BaseError::message)
        .containsExactly(
            "a.json:2:45 content.shapes[0].radius: expected a number, found \"big\"",
            "a.json:3:3 content.shapes[1]: \"@class\" is missing: it says which Shape this is",
            "a.json:4:3 content.shapes[2]: \"@ref\": 4 refers to nothing: no object has that \"@id\"",
            "a.json:5:45 content.shapes[3].factor: expected a whole number from -2147483648 to 2147483647, found 1.5",
            "a.json:5:92 content.shapes[3].@base[\"test.class.circle\"].radius: expected a number, found null");
  }

  @Test
  void refusesAClassThatLacksTheInterface() {
    assertThat(fault("{'@class':'test.class.circle'}", Runnable.class))
        .isEqualTo(
            "a.json:1:36 content: expected a Runnable, found an object of the class test.class.circle");
  }

  @Test
  void aJavaClassNameLoadsNothing() {
    Object content = read("{'@class':'java.lang.Thread'}", Object.class).content();
    assertThat(Placeholder.find(content).orElseThrow().missingId()).hasToString("java.lang.Thread");
  }

  @Test
  void aComponentMadeWithNewIsWrittenAsItsClass() {
    assertThat(jsonOf(new Scene("s", List.of(new Circle()))))
        .isEqualTo("{'name':'s','shapes':[{'@class':'test.class.circle','radius':1.0}]}");
  }

  @Test
  void refusesToWriteWhatNoClassCreated() {
    Result<byte[]> written =
        Document.of(KIND, new Scene("s", List.of(() -> 1))).toBytes(Format.JSON);
    assertThat(written.error().message())
        .startsWith("content.shapes[0]: a document could not say what this");
  }

  @Test
  void writesAReadOnlyReferenceAsItsObject() {
    assertThat(jsonOf(Instances.readOnly(circle(2))))
        .isEqualTo("{'@class':'test.class.circle','radius':2.0}");
  }

  @Test
  void aClassBuiltAtRunTimeHasAllItsComponentsAsBases() {
    ObjectClass.Builder builder = ObjectClass.builder(Id.of("test.class.built"));
    builder.add(Circle.class).orThrow();
    ObjectClass built = builder.build().orThrow();
    Registration registration = Classes.register(built).orThrow();
    String json = "{'@class':'test.class.built','@base':{'test.class.circle':{'radius':2.0}}}";
    Document<Shape> document = read(json, Shape.class);
    assertThat(document.content().area()).isEqualTo(12);
    assertThat(json(document)).isEqualTo(json);
    registration.close();
  }
}
