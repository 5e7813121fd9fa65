package dev.tenon.serialization;

import dev.tenon.serialization.internal.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What one object in a document had beyond its description. */
final class Kept {
  /** An unknown member, and the index of the described one after which it stood, or -1. */
  record Entry(String name, int position, int after) {}

  /**
   * A member that an object of a newer version lacks, or has in a way that could not be read in
   * full. It is written as it was, unless the program has changed it.
   *
   * @param position where its value is, or {@link Fault#NOWHERE}
   */
  record Untouched(int position, Sketch asRead) {}

  final Origin origin;
  final Description description;
  final int position;

  /** The version in the document if it is newer than the description's, or else 0. */
  final int newerVersion;

  final List<Entry> unknown = new ArrayList<>(2);
  Map<Member<?, ?>, Untouched> untouched = Map.of();

  Kept(Origin origin, Description description, int position, int newerVersion) {
    this.origin = origin;
    this.description = description;
    this.position = position;
    this.newerVersion = newerVersion;
  }
}
