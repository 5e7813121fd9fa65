package com.example.pipeline.basics;

import com.example.pipeline.api.Step;
import dev.tenon.kernel.Component;

/** Removes white space from both ends. */
@Component(id = "com.example.step.strip")
final class Strip implements Step {
  @Override
  public String apply(String line) {
    return line.strip();
  }
}
