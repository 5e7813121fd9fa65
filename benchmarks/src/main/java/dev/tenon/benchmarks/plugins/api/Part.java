package dev.tenon.benchmarks.plugins.api;

/** What the generated components implement. */
public interface Part {
  /** Returns a number that no other component has. */
  long number();
}
