package dev.tenon.samples.scene;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Vector;

/** Checks the values of a scene. The reader adds the place in the file to what these throw. */
public final class Require {
  private Require() {}

  /** Throws {@code problem} unless the condition holds. */
  public static void that(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }

  /** Returns a length that is neither 0, negative nor infinite. */
  public static double positive(double length) {
    that(length > 0 && Double.isFinite(length), "expected a positive length, found " + length);
    return length;
  }

  /** Returns a vector without NaN or infinity, either of which would spoil the picture silently. */
  @CanIgnoreReturnValue
  public static Vector finite(Vector vector) {
    that(Double.isFinite(vector.length()), "expected finite coordinates, found " + vector);
    return vector;
  }

  /** Returns a colour without NaN or infinity. */
  @CanIgnoreReturnValue
  public static Color finite(Color color) {
    that(
        Double.isFinite(color.r() + color.g() + color.b()),
        "expected a finite colour, found " + color);
    return color;
  }
}
