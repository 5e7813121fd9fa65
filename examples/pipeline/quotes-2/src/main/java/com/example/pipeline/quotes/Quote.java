package com.example.pipeline.quotes;

import com.example.pipeline.api.Step;
import dev.tenon.kernel.Component;
import dev.tenon.kernel.Super;
import dev.tenon.serialization.Describer;

/** As version 1, but doubles a mark inside the line, and calls its member by another name. */
@Component(id = "com.example.step.quote", bases = "com.example.step.replace")
final class Quote implements Step {
  @Super private Step below;
  private String delimiter = "\"";

  static void describeIO(Describer<Quote> io) {
    io.version(2);
    io.migrateTo(2, stored -> stored.rename("mark", "delimiter"));
    io.string("delimiter", q -> q.delimiter, (q, v) -> q.delimiter = v);
  }

  @Override
  public String apply(String line) {
    return delimiter + below.apply(line).replace(delimiter, delimiter.repeat(2)) + delimiter;
  }
}
