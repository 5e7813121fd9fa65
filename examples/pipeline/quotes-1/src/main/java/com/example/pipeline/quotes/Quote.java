package com.example.pipeline.quotes;

import com.example.pipeline.api.Step;
import dev.tenon.kernel.Component;
import dev.tenon.kernel.Super;
import dev.tenon.serialization.Describer;

/** Replaces, and then puts the line between marks. */
@Component(id = "com.example.step.quote", bases = "com.example.step.replace")
final class Quote implements Step {
  @Super private Step below;
  private String mark = "\"";

  static void describeIO(Describer<Quote> io) {
    io.string("mark", q -> q.mark, (q, v) -> q.mark = v);
  }

  @Override
  public String apply(String line) {
    return mark + below.apply(line) + mark;
  }
}
