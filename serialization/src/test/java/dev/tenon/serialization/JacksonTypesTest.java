package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.fault;
import static dev.tenon.serialization.Trips.trip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.data.Vector;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MappingIterator;
import tools.jackson.databind.json.JsonMapper;

class JacksonTypesTest {
  private final JsonMapper mapper = JsonMapper.builder().addModule(JacksonTypes.module()).build();

  record Bean(
      @JsonProperty("@id") String name, Link link, Vector at, Id id, List<Shapes.Shape> shapes) {}

  @Test
  void aMapperHandlesDescribedTypesObjectsAndKernelValues() {
    Registration classes = Shapes.registerAll();
    try (classes) {
      Link ring = Link.chain(1);
      ring.next = ring;
      Bean bean =
          new Bean(
              "n", ring, new Vector(-0.0, 0.1, Double.NaN), Id.of("i"), List.of(Shapes.circle(2)));
      String json = mapper.writeValueAsString(bean);
      assertThat(json.replace('"', '\''))
          .isEqualTo(
              "{'@id':'n','link':{'@id':1,'value':0,'next':{'@ref':1},'back':null},'at':[-0.0,0.1,'NaN'],'id':'i',"
                  + "'shapes':[{'@class':'test.class.circle','radius':2.0}]}");
      for (Bean back :
          List.of(
              mapper.readValue(json, Bean.class),
              trip(Format.BINARY, JacksonTypes.mapped(Bean.class), bean))) {
        assertThat(back.link().next).isSameAs(back.link());
        assertThat(back.at()).isEqualTo(bean.at());
        assertThat(back.shapes().get(0).area()).isEqualTo(12);
      }
    }
  }

  @Test
  void faultsReachTheOtherSide() {
    assertThatThrownBy(() -> mapper.readValue("{\"link\":{\"value\":\"x\"}}", Bean.class))
        .hasMessageContaining("value: expected a whole number, found \"x\"");
    assertThat(fault("{'shapes':7}", JacksonTypes.mapped(Bean.class)))
        .startsWith("a.json:1:36 content: ")
        .contains("Cannot deserialize");
  }

  record Count(int n, List<Count> more) {}

  @Test
  void anUnknownPropertyIsAWarningAndIsKeptWhileItsValueIsUnchanged() {
    String stored = "{'n':1,'more':[{'n':2,'more':[],'tint':3}]}";
    Document<Count> document = Trips.read(stored, JacksonTypes.mapped(Count.class));
    assertThat(Trips.warnings(document))
        .containsExactly(
            "a.json:1:36 content: unknown property \"tint\"; it is kept only while this Count stays as it is");
    assertThat(Trips.json(document)).isEqualTo(stored);
    document.content().more().clear();
    assertThat(Trips.json(document)).isEqualTo("{'n':1,'more':[]}");
  }

  static final class Opaque {
    int hidden = 1;
  }

  @Test
  void whatJacksonWouldLetPassIsRefused() {
    assertThat(fault("{'n':1.5}", JacksonTypes.mapped(Count.class))).contains("1.5");
    assertThat(fault("[null]", JacksonTypes.mapped(Count.class).list()))
        .endsWith("content[0]: expected a Count, found null");
    Document<Opaque> opaque =
        Document.of(Trips.KIND, JacksonTypes.mapped(Opaque.class), new Opaque());
    assertThat(opaque.toBytes(Format.JSON).error().message()).contains("no properties");
  }

  record Embedding(JsonNode node) {
    static void describeIO(Describer<Embedding> io) {
      io.member("node", JacksonTypes.node(), Embedding::node);
    }
  }

  @Test
  void longDecimalsAndKeysPassThroughTheModule() {
    String json = "{'node':{'" + "k".repeat(60_000) + "':[0.1000000000000000000001,-0.0,1.0E-5]}}";
    assertThat(mapper.writeValueAsString(Trips.read(json, Embedding.class).content()))
        .isEqualTo(json.replace('\'', '"'));
  }

  @Test
  void theModuleLeavesTheCallersGeneratorAndParserOpen() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = mapper.createGenerator(bytes)) {
      mapper.writeValue(out, Link.chain(1));
      mapper.writeValue(out, Link.chain(2));
    }
    try (MappingIterator<Link> links =
        mapper.readerFor(Link.class).readValues(bytes.toByteArray())) {
      assertThat(links.readAll()).map(Link::values).containsExactly(List.of(0), List.of(0, 1));
    }
  }
}
