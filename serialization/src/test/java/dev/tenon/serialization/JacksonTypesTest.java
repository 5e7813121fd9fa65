package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.fault;
import static dev.tenon.serialization.Trips.trip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.data.Vector;
import java.util.List;
import org.junit.jupiter.api.Test;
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
}
