package dev.tenon.kernel.objects;

import dev.tenon.kernel.internal.Composed;

/** Constructs the components of an object, and wires them to the whole. Thread-safe. */
abstract class Assembler {
  abstract Composed assemble(Composed.Type type) throws ReflectiveOperationException;
}
