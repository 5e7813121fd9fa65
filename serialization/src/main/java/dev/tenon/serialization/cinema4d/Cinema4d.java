package dev.tenon.serialization.cinema4d;

import dev.tenon.kernel.Result;
import dev.tenon.serialization.RawDocument;

/** Writes documents as Cinema 4D lays them out. Thread-safe. */
public final class Cinema4d {
  private Cinema4d() {}

  /** As {@link Cinema4dDocument#convert}. */
  public static Result<byte[]> toBytes(RawDocument document) {
    return Cinema4dDocument.convert(document);
  }
}
