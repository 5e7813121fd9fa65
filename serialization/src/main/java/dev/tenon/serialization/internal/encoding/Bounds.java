package dev.tenon.serialization.internal.encoding;

/** The limits on a document's bytes, its nesting, and the length of each string and collection. */
public record Bounds(int size, int depth, int length) {
  /** The limits that hold unless the program gives others. */
  public static final Bounds STANDARD =
      new Bounds((int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4), 500, 100_000_000);

  /** Says that a document is too large. */
  public String pastSize() {
    return "the document is larger than the limit of "
        + size
        + " bytes: see Limits.withSize. The standard limit is a quarter of the heap, up to 1 GiB";
  }

  String pastDepth() {
    return "values are nested deeper than the limit of " + depth + " levels: see Limits.withDepth";
  }

  String pastLength() {
    return "a value is longer than the limit of " + length + " elements: see Limits.withLength";
  }
}
