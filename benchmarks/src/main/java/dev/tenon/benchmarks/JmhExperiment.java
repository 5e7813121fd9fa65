package dev.tenon.benchmarks;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Measures one {@link Work} class. The sides take turns fork by fork, so that noise hits all. */
final class JmhExperiment implements Experiment {
  private static final int FORKS = 3;

  private final Class<?> type;

  JmhExperiment(Class<?> type) {
    this.type = type;
  }

  @Override
  public List<Row> run(boolean quick) throws Exception {
    List<Side> sides = new ArrayList<>(List.of(new Side(type.getMethod("tenon"))));
    methodsWith(Peer.class).forEach(method -> sides.add(new Side(method)));
    checkSameResult(sides);
    for (int fork = 0; fork < (quick ? 1 : FORKS); fork++) {
      for (Side side : sides) {
        side.measure(quick);
      }
    }
    List<Row> rows = new ArrayList<>();
    for (Side side : sides.subList(1, sides.size())) {
      Peer peer = side.method.getAnnotation(Peer.class);
      String title = type.getAnnotation(Work.class).value();
      rows.add(
          new Row(
              title, peer.value(), sides.get(0).figure(), side.figure(), peer.must(), peer.aim()));
    }
    return rows;
  }

  private void checkSameResult(List<Side> sides) throws Exception {
    Object expected = resultOf(sides.get(0).method);
    for (Side side : sides.subList(1, sides.size())) {
      if (!Objects.deepEquals(expected, resultOf(side.method))) {
        throw new IllegalStateException(side.method + " computes another result than Tenon");
      }
    }
  }

  private Object resultOf(Method side) throws Exception {
    Object state = type.getConstructor().newInstance();
    for (Method setUp : methodsWith(Setup.class)) {
      setUp.invoke(state);
    }
    try {
      Object result = Objects.requireNonNull(side.invoke(state), side + " returns no result");
      return state instanceof Work.Comparison forms
          ? forms.comparable(side.getName(), result)
          : result;
    } finally {
      for (Method tearDown : methodsWith(TearDown.class)) {
        tearDown.invoke(state);
      }
    }
  }

  private List<Method> methodsWith(Class<? extends Annotation> annotation) {
    return Arrays.stream(type.getMethods())
        .filter(method -> method.isAnnotationPresent(annotation))
        .sorted(Comparator.comparing(Method::getName))
        .toList();
  }

  private final class Side {
    final Method method;
    private final List<Double> times = new ArrayList<>();
    private final List<Double> allocations = new ArrayList<>();

    Side(Method method) {
      this.method = method;
    }

    /** Adds a fork's mean as one sample or, where there is only one fork, each iteration. */
    void measure(boolean quick) throws RunnerException {
      RunResult result =
          new Runner(
                  new OptionsBuilder()
                      .include(
                          Pattern.quote(type.getCanonicalName() + "." + method.getName()) + "$")
                      .mode(Mode.AverageTime)
                      .timeUnit(TimeUnit.NANOSECONDS)
                      .forks(1)
                      .jvmArgsAppend("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
                      .warmupIterations(quick ? 4 : 6)
                      .warmupTime(TimeValue.milliseconds(300))
                      .measurementIterations(quick ? 3 : 4)
                      .measurementTime(TimeValue.milliseconds(quick ? 200 : 250))
                      .addProfiler(GCProfiler.class)
                      .shouldFailOnError(true)
                      .verbosity(VerboseMode.SILENT)
                      .build())
              .runSingle();
      if (quick) {
        for (IterationResult iteration : result.getAggregatedResult().getIterationResults()) {
          times.add(iteration.getPrimaryResult().getScore());
        }
      } else {
        times.add(result.getPrimaryResult().getScore());
      }
      var allocation = result.getSecondaryResults().get("gc.alloc.rate.norm");
      allocations.add(allocation == null ? Double.NaN : allocation.getScore());
    }

    Figure figure() {
      Figure time = Figure.of(times, "ns");
      return new Figure(time.value(), time.error(), "ns", Figure.of(allocations, "B").value());
    }
  }
}
