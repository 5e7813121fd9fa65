package dev.tenon.registries;

import dev.tenon.kernel.Id;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Lincheck explores the interleavings of a registry's operations and compares with a plain map. */
@Param(name = "key", gen = IntGen.class, conf = "0:1")
@Param(name = "value", gen = IntGen.class, conf = "1:3")
@Timeout(value = 30, unit = TimeUnit.MINUTES) // Exploring is many times slower on a busy machine.
public class RegistryLinearizabilityTest {
  private static final List<Id> IDS = List.of(Id.of("a"), Id.of("b"));

  private final Registry<Integer> registry = Registry.create(IDS.get(0), Integer.class);

  @Operation
  public boolean insert(@Param(name = "key") int key, @Param(name = "value") int value) {
    return registry.insert(IDS.get(key), value).isOk();
  }

  @Operation
  public boolean erase(@Param(name = "key") int key) {
    return registry.erase(IDS.get(key));
  }

  @Operation
  public int find(@Param(name = "key") int key) {
    return registry.find(IDS.get(key)).orElse(0);
  }

  @Operation
  public List<Integer> values() {
    return registry.values();
  }

  @Test
  void behavesAsIfOperationsTookTurns() throws NoSuchMethodException {
    new ModelCheckingOptions()
        .sequentialSpecification(Model.class)
        // Making an error or a lifetime's bookkeeping is not what is being explored.
        .addGuarantee(
            ManagedStrategyGuaranteeKt.forClasses(
                    (String name) ->
                        name.startsWith("dev.tenon.kernel.") || name.equals("java.util.Formatter"))
                .allMethods()
                .ignore())
        .addCustomScenario(aListingRacesWithTwoChanges())
        .threads(2)
        .actorsBefore(1)
        .actorsPerThread(2)
        .actorsAfter(1)
        .iterations(8)
        .invocationsPerIteration(150)
        .check(getClass());
  }

  /** A plain walk over the map could see the first entry and then the second, never both there. */
  private ExecutionScenario aListingRacesWithTwoChanges() throws NoSuchMethodException {
    Method insert = getClass().getMethod("insert", int.class, int.class);
    Method erase = getClass().getMethod("erase", int.class);
    Method values = getClass().getMethod("values");
    return new ExecutionScenario(
        List.of(new Actor(insert, List.of(0, 1))),
        List.of(
            List.of(new Actor(values, List.of())),
            List.of(new Actor(erase, List.of(0)), new Actor(insert, List.of(1, 2)))),
        List.of(new Actor(values, List.of())),
        null);
  }

  public static final class Model {
    private final Map<Integer, Integer> map = new TreeMap<>();

    public boolean insert(int key, int value) {
      return map.putIfAbsent(key, value) == null;
    }

    public boolean erase(int key) {
      return map.remove(key) != null;
    }

    public int find(int key) {
      return map.getOrDefault(key, 0);
    }

    public List<Integer> values() {
      return List.copyOf(map.values());
    }
  }
}
