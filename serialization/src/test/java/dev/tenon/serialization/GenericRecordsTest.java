package dev.tenon.serialization;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Id;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GenericRecordsTest {
  private static final Id ID = Id.of("test.generic");

  record Pair<A, B>(A first, Optional<B> second) {}

  record Tree<T>(T value, List<Tree<T>> children) {}

  record Holder(Pair<String, Long> named, Tree<Pair<Float, Id>> tree) {}

  @ParameterizedTest
  @EnumSource(Format.class)
  void eachUseIsStoredAsItsTypeArgumentsSay(Format format) {
    Tree<Pair<Float, Id>> leaf = new Tree<>(new Pair<>(2f, Optional.empty()), List.of());
    Holder holder =
        new Holder(
            new Pair<>("a", Optional.of(1L)),
            new Tree<>(new Pair<>(1f, Optional.of(ID)), List.of(leaf, leaf)));
    byte[] bytes = Document.of(ID, holder).toBytes(format).orThrow();
    assertThat(Documents.read(Input.of(bytes), ID, Holder.class).orThrow().content())
        .isEqualTo(holder);
  }

  @Test
  void aRecursiveRecordHasAFiniteSchema() {
    assertThat(Documents.schema(ID, ValueType.of(Holder.class)).orThrow())
        .containsOnlyOnce("\"children\": ");
  }

  @Test
  void withoutTypeArgumentsItIsRefused() {
    assertThat(Document.of(ID, new Tree<>(1, List.of())).toBytes(Format.JSON).error().message())
        .contains("a type variable does not say how a value is stored");
  }
}
