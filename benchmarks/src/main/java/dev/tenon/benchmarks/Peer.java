package dev.tenon.benchmarks;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks the benchmark method of a peer. Targets are ratios of Tenon's time to the peer's. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Peer {
  /** The name in the table. */
  String value();

  /** The highest ratio that is acceptable, if there is one. */
  double must() default Double.NaN;

  /** The ratio that is hoped for, if there is one. */
  double aim() default Double.NaN;
}
