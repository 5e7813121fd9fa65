package dev.tenon.serialization.internal;

import java.util.List;

/** The member names of a type in their order. Sources and sinks know a shape by its identity. */
public final class Shape {
  /** The shape of an object that names each member as it goes. */
  public static final Shape OPEN = new Shape(List.of());

  final List<String> names;

  public Shape(List<String> names) {
    this.names = List.copyOf(names);
  }
}
