package com.example.pipeline.app;

import com.example.pipeline.api.Step;
import dev.tenon.jobs.Parallel;
import dev.tenon.kernel.Id;
import java.util.List;

/** The content of a pipeline document. */
record Pipeline(List<Step> steps) {
  static final Id ID = Id.of("com.example.pipeline");

  /** Sends the lines through all steps as parallel jobs, and keeps their order. */
  List<String> apply(List<String> lines) {
    String[] results = lines.toArray(String[]::new);
    Parallel.range(0, results.length)
        .forEach(i -> steps.forEach(step -> results[i] = step.apply(results[i])))
        .orThrow();
    return List.of(results);
  }
}
