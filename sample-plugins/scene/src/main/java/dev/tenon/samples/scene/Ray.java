package dev.tenon.samples.scene;

import dev.tenon.kernel.data.Vector;

/** A half-line, whose direction has length 1. */
public record Ray(Vector origin, Vector direction) {
  /** Returns the point at {@code distance} from the origin. */
  public Vector at(double distance) {
    return origin.plus(direction.times(distance));
  }
}
