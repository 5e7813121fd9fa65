package dev.tenon.samples.renderer;

import dev.tenon.kernel.data.Vector;
import java.util.SplittableRandom;

/**
 * Spreads the rays of one pixel evenly, by adding irrational steps to a random start. The start
 * depends on the pixel alone, so the picture does not depend on which thread renders what.
 */
final class Sampler {
  private static final double[] STEPS = {Math.sqrt(2), Math.sqrt(3), 0.7548776662, 0.5698402910};

  private final double[] values = new double[STEPS.length];

  Sampler(int x, int y) {
    SplittableRandom random = new SplittableRandom((long) x << 32 | y);
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextDouble();
    }
  }

  void advance() {
    for (int i = 0; i < values.length; i++) {
      values[i] += STEPS[i] - Math.floor(values[i] + STEPS[i]);
    }
  }

  /** Returns where the ray crosses the pixel, from 0 at the left to 1. */
  double across() {
    return values[0];
  }

  /** Returns where the ray crosses the pixel, from 0 at the top to 1. */
  double down() {
    return values[1];
  }

  /** Returns a point on the unit sphere. */
  Vector scatter() {
    double height = 2 * values[2] - 1;
    double radius = Math.sqrt(Math.max(0, 1 - height * height));
    double angle = 2 * Math.PI * values[3];
    return new Vector(radius * StrictMath.cos(angle), height, radius * StrictMath.sin(angle));
  }
}
