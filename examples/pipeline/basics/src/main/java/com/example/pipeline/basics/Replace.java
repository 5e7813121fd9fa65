package com.example.pipeline.basics;

import com.example.pipeline.api.Step;
import dev.tenon.kernel.Component;
import dev.tenon.serialization.Describer;
import dev.tenon.serialization.ValueType;
import java.util.regex.Pattern;

/** Replaces each match of a regular expression. */
@Component(id = "com.example.step.replace")
final class Replace implements Step {
  private Pattern pattern = Pattern.compile("^$");
  private String with = "";

  static void describeIO(Describer<Replace> io) {
    ValueType<Pattern> regex = ValueType.of(String.class).as(Pattern::compile, Pattern::pattern);
    io.member("pattern", regex, r -> r.pattern, (r, v) -> r.pattern = v).required();
    io.string("with", r -> r.with, (r, v) -> r.with = v);
  }

  @Override
  public String apply(String line) {
    return pattern.matcher(line).replaceAll(with);
  }
}
