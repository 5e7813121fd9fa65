package com.example.pipeline.api;

import dev.tenon.kernel.Interface;

/** One stage of a pipeline. Many threads call it at once. */
@Interface("com.example.interface.step")
public interface Step {
  /** Returns what becomes of a line. */
  String apply(String line);
}
