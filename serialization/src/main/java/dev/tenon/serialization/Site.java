package dev.tenon.serialization;

import org.jspecify.annotations.Nullable;

/** Where an object stood that had unknown members, itself or in an object within it. */
final class Site {
  final int position;

  /** The site of the object that this one was read for. It is set when that has been read. */
  @Nullable Site owner;

  Site(int position) {
    this.position = position;
  }
}
