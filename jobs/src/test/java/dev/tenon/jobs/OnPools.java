package dev.tenon.jobs;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a test on pools of 1, 2 and 16 workers. JUnit closes each pool afterwards. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "{0}")
@MethodSource("dev.tenon.jobs.OnPools$Pools#all")
@interface OnPools {
  final class Pools {
    private Pools() {}

    static Stream<JobQueue> all() {
      return Stream.of(1, 2, 16)
          .map(workers -> JobQueue.builder("pool of " + workers).pool(workers));
    }
  }
}
