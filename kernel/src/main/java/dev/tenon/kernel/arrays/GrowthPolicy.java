package dev.tenon.kernel.arrays;

/**
 * Decides how much room a full {@link BaseArray} takes: all that an allocator can do on a JVM. It
 * runs on the thread that adds; if it throws or grants too little, the addition throws and changes
 * nothing.
 */
@FunctionalInterface
public interface GrowthPolicy {
  /** Grows by half, and to 16 at least, so that appending takes constant time on average. */
  GrowthPolicy GEOMETRIC =
      (capacity, needed) ->
          Math.max(needed, (int) Math.min(Integer.MAX_VALUE - 8, Math.max(16, capacity * 3L / 2)));

  /** Takes no more room than is needed, and so copies the array on every append. */
  GrowthPolicy EXACT = (capacity, needed) -> needed;

  /** Returns the new capacity, {@code needed} or more, of an array that has {@code capacity}. */
  int grow(int capacity, int needed);
}
