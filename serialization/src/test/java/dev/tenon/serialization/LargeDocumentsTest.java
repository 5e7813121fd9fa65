package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.trip;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Past 16 MB, a write goes on in further pages of memory. */
class LargeDocumentsTest {
  @SuppressWarnings("ArrayRecordComponent") // Parts are never compared.
  record Part(Link link, String text, byte[] bytes) {}

  @ParameterizedTest
  @EnumSource(names = {"COMPACT_JSON", "BINARY"})
  void valuesAndReferencesComeBackFromEveryPage(Format format) {
    List<Part> parts = new ArrayList<>();
    for (int i = 0; i < 6000; i++) {
      Link link = Link.chain(1);
      link.value = i;
      link.back = new WeakReference<>(i == 0 ? link : parts.get(i / 2).link);
      parts.add(new Part(link, String.valueOf(i).repeat(1000), new byte[i == 5000 ? 5 << 20 : 1]));
    }
    List<Part> back = trip(format, ValueType.of(Part.class).list(), parts);
    assertThat(back).hasSameSizeAs(parts);
    for (int i = 0; i < parts.size(); i++) {
      Part part = back.get(i);
      assertThat(part.link.value).isEqualTo(i);
      assertThat(part.link.back.get()).isSameAs(back.get(i / 2).link);
      assertThat(part.text).isEqualTo(parts.get(i).text);
      assertThat(part.bytes).hasSameSizeAs(parts.get(i).bytes);
    }
  }
}
