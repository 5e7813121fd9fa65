package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Index;
import dev.tenon.serialization.internal.Source;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a read leaves behind for later writes: the numbers of its objects and, only if something in
 * it was not understood, the document's bytes. Unknown data is never copied out of them. The read
 * fills this in as its last step; it does not change afterwards.
 */
final class Origin {
  static final Origin NONE = new Origin();

  Map<Integer, Graph.Slot> slots = Map.of();

  /** The unknown members of described objects and components, by identity. */
  final IdentityHashMap<Object, Kept> kept = new IdentityHashMap<>(0);

  /** The unknown components of objects of a class, by identity. */
  final IdentityHashMap<Object, List<Kept.Entry>> keptBases = new IdentityHashMap<>(0);

  /**
   * The objects and components that have unknown members or hold an object with some, and their
   * positions.
   */
  final IdentityHashMap<Object, Integer> sites = new IdentityHashMap<>(0);

  /** If there are unknown members, the described objects that were read. */
  Roll described = new Roll();

  /** If there are unknown members: by a value's position, the new name of its renamed member. */
  Map<Integer, String> renamed = new HashMap<>();

  /** The values that Jackson has mapped without understanding all of them, by identity. */
  final IdentityHashMap<Object, MappedCodec.Original> mapped = new IdentityHashMap<>(0);

  /** Whether an object has a number although the program has it in a member that owns it. */
  boolean sharesOwned;

  @Nullable Source source;
  @Nullable Index index;

  Source newCursor() {
    return requireNonNull(source, "the document of this placeholder was not read in full").fork();
  }

  boolean isTaken(int id) {
    return slots.containsKey(id) || (index != null && index.positionOf(id) != Fault.NOWHERE);
  }
}
