package dev.tenon.kernel.objects;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/**
 * Holds random compositions against a model. The components are compiled from random source code,
 * and each has a class loader of its own.
 */
public class DispatchModelTest {
  private static final int METHODS = 4;
  private static final int COMPONENTS = 24;

  public interface Subject {
    String m0();

    String m1();

    default String m2() {
      return "default2(" + m1() + ")";
    }

    default String m3() {
      return "default3(" + m2() + ")";
    }
  }

  /** What a component does for one method. Self calls go to the method before, and so they end. */
  enum Body {
    NONE,
    PLAIN,
    CALLS_SUPER,
    CALLS_SELF
  }

  private static final List<List<Body>> BODIES = new ArrayList<>();
  private static final List<Class<?>> CLASSES = new ArrayList<>();

  private int rounds;

  static {
    Random random = new Random(1);
    Map<String, String> sources = new HashMap<>();
    for (int c = 0; c < COMPONENTS; c++) {
      List<Body> bodies = new ArrayList<>();
      for (int m = 0; m < METHODS; m++) {
        Body body = Body.values()[random.nextInt(4)];
        boolean unfit =
            (m == 0 && body == Body.CALLS_SELF) || (c % 2 == 0 && body == Body.CALLS_SUPER);
        bodies.add(unfit ? Body.PLAIN : body);
      }
      BODIES.add(bodies);
      sources.put("C" + c, sourceOf(c));
    }
    Map<String, byte[]> code = PluginLoader.compile(sources);
    for (int c = 0; c < COMPONENTS; c++) {
      CLASSES.add(new PluginLoader(code, List.of("C" + c)).load("C" + c));
    }
  }

  private static String sourceOf(int c) {
    String methods =
        IntStream.range(0, METHODS)
            .filter(m -> BODIES.get(c).get(m) != Body.NONE)
            .mapToObj(
                m ->
                    "public String m%d() { return \"c%d(\" + %s + \")\"; }"
                        .formatted(
                            m,
                            c,
                            switch (BODIES.get(c).get(m)) {
                              case CALLS_SUPER -> "below.m" + m + "()";
                              case CALLS_SELF -> "self.m" + (m - 1) + "()";
                              default -> "\"\"";
                            }))
            .collect(joining("\n"));
    return """
        import dev.tenon.kernel.*;
        import dev.tenon.kernel.objects.DispatchModelTest.Subject;
        @Component(id = "c%d") abstract class C%d implements Subject { @Self Subject self; %s %s }
        """
        .formatted(c, c, usesSuper(c) ? "@Super Subject below;" : "", methods);
  }

  private static boolean usesSuper(int c) {
    return BODIES.get(c).contains(Body.CALLS_SUPER);
  }

  /**
   * Returns what method {@code m} of the first {@code count} components gives; "?" if none has it.
   */
  private static String model(List<Integer> order, int count, int m) {
    for (int i = count - 1; i >= 0; i--) {
      int c = order.get(i);
      Body body = BODIES.get(c).get(m);
      if (body != Body.NONE) {
        String inner =
            body == Body.PLAIN
                ? ""
                : body == Body.CALLS_SUPER ? model(order, i, m) : model(order, order.size(), m - 1);
        return "c" + c + "(" + inner + ")";
      }
    }
    return m < 2 ? "?" : "default" + m + "(" + model(order, order.size(), m - 1) + ")";
  }

  @Provide
  Arbitrary<List<Integer>> orders() {
    return Arbitraries.integers().between(0, COMPONENTS - 1).list().ofMinSize(1).ofMaxSize(8);
  }

  @StatisticsReport(onFailureOnly = true)
  @Property(tries = 400, seed = "20")
  void callsGoWhereTheModelSays(@ForAll("orders") List<Integer> added) {
    List<Integer> order = added.stream().distinct().toList();
    Result<ObjectClass> built =
        Build.attempt(
            Component.Kind.NORMAL, added.stream().map(CLASSES::get).toArray(Class<?>[]::new));
    boolean complete =
        !usesSuper(order.get(0))
            && IntStream.range(0, 2).noneMatch(m -> model(order, order.size(), m).equals("?"));
    Statistics.label("complete")
        .collect(complete)
        .coverage(checker -> checker.check(true).count(n -> n > 150));
    assertThat(built.isOk()).isEqualTo(complete);
    if (complete) {
      // A class changes the way that it assembles objects once it has made a few.
      for (int call = 0; call < 5 * METHODS; call++) {
        Subject subject = built.orThrow().create(Subject.class).orThrow();
        int m = call % METHODS;
        String name = "m" + m;
        String expected = model(order, order.size(), m);
        assertThat(
                Result.<Object>attempt(() -> Subject.class.getMethod(name).invoke(subject))
                    .orElse("?"))
            .isEqualTo(expected.contains("?") ? "?" : expected);
      }
      // The classes that stay soon share their generated code, and those before them have their
      // own.
      if (++rounds < 100) {
        built.orThrow().lifetime().close();
      }
    }
  }
}
