package dev.tenon.registries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.data.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RegistryTest extends InALifetime {
  private static final Id RED = Id.of("test.color.red");
  private static final Id GREEN = Id.of("test.color.green");

  private final Registry<String> colors = Registry.create(Id.of("test.colors"), String.class);

  @Test
  void anEntryLastsUntilItIsClosedErasedOrItsLifetimeEnds() {
    Registration red = colors.insert(RED, "r").orThrow();
    Registration green = colors.insert(GREEN, "g").orThrow();
    colors.append("x").orThrow();
    assertThat(colors.find(RED)).contains("r");
    red.close();
    assertThat(colors.find(RED)).isEmpty();
    assertThat(colors.erase(GREEN)).isTrue();
    assertThat(colors.erase(GREEN)).isFalse();
    assertThat(green.isActive()).isFalse();
    assertThat(colors.values()).containsExactly("x");
    lifetime.close();
    assertThat(colors.entries()).isEmpty();
    assertThat(colors.insert(RED, "late").error().message())
        .isEqualTo("cannot insert into test.colors: test has ended");
  }

  @Test
  void anOldRegistrationDoesNotEraseItsSuccessor() {
    Registration old = colors.insert(RED, "old").orThrow();
    colors.erase(RED);
    colors.insert(RED, "new").orThrow();
    old.close();
    assertThat(colors.get(RED).orThrow()).isEqualTo("new");
  }

  @Test
  void aDuplicateChangesNothingAndNamesBothOwners() {
    colors.insert(RED, "mine").orThrow();
    BaseError error = Lifetime.create("rival").call(() -> colors.insert(RED, "theirs")).error();
    assertThat(error).isInstanceOf(IllegalStateError.class);
    assertThat(error.message())
        .isEqualTo(
            "test.color.red is already in test.colors, owned by test, so rival cannot add it:"
                + " choose another Id");
    assertThat(colors.values()).containsExactly("mine");
  }

  @Test
  void anUnknownIdSuggestsOnlyWhatIsNear() {
    colors.insert(RED, "r").orThrow();
    colors.insert(GREEN, "g").orThrow();
    for (String typo : List.of("test.color.geren", "green", "Test.Color.Green", "test.green")) {
      assertThat(colors.get(Id.of(typo)).error().message())
          .isEqualTo(typo + " is not in test.colors; did you mean test.color.green?");
    }
    assertThat(colors.get(Id.of("test.color.blue")).error().message())
        .isEqualTo("test.color.blue is not in test.colors");
  }

  @Test
  void entriesGoByOrderThenIdThenInsertion() {
    colors.append("2nd unnamed", 1).orThrow();
    colors.append("z unnamed").orThrow();
    colors.insert(RED, "red").orThrow();
    colors.append("a unnamed").orThrow();
    colors.insert(GREEN, "green").orThrow();
    colors.insert(Id.of("zzz"), "first", -1).orThrow();
    assertThat(colors.values())
        .containsExactly("first", "green", "red", "z unnamed", "a unnamed", "2nd unnamed");
  }

  @Test
  void observersSeeEachChangeWithNoLockHeld() {
    List<String> seen = new ArrayList<>();
    colors
        .changes()
        .observe(
            change -> {
              boolean erased = CompletableFuture.supplyAsync(() -> colors.erase(GREEN)).join();
              seen.add(
                  change.kind() + " " + change.entry().value() + " " + colors.values() + erased);
            });
    colors.insert(RED, "r").orThrow().close();
    assertThat(seen).containsExactly("INSERTED r [r]false", "ERASED r []false");
  }

  @Test
  void aRegisteredRegistryIsFoundByIdAndTypeAndEmptiedAtItsEnd() {
    Registration registration = Registries.register(colors).orThrow();
    assertThat(Registries.get(colors.id(), String.class).orThrow()).isSameAs(colors);
    assertThat(Registries.get(colors.id(), Long.class).error().message())
        .isEqualTo("test.colors holds values of java.lang.String, not of java.lang.Long");
    colors.insert(RED, "r").orThrow();
    assertThat(Registries.register(colors).isOk()).isFalse();
    assertThat(colors.values()).containsExactly("r");
    registration.close();
    assertThat(colors.values()).isEmpty();
    assertThat(Registries.registry().find(colors.id())).isEmpty();
  }

  @Test
  void theGlobalRegistriesAreRegisteredAndFilled() {
    assertThat(Registries.registry().values())
        .contains(Registries.registry(), Classes.registry(), DataTypes.registry());
    assertThat(DataTypes.registry().values()).containsAll(DataType.builtIns());
  }

  @Test
  void aRegistryThatNothingCouldJoinIsRefused() {
    assertThatThrownBy(() -> Registry.create(RED, int.class))
        .hasMessage("use the wrapper class of int for test.color.red");
    assertThatThrownBy(() -> Registry.ofClasses(RED, Thread.class))
        .hasMessage(
            "no object is a java.lang.Thread, so no class can join test.color.red: name an interface");
  }
}
