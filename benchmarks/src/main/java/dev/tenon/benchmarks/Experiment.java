package dev.tenon.benchmarks;

import java.util.List;

/** Work that JMH cannot measure. It has a public constructor without parameters. */
public interface Experiment {
  /** Measures all sides in turns, and throws if their results differ. */
  List<Row> run(boolean quick) throws Exception;
}
