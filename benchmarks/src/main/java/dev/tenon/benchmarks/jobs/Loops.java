package dev.tenon.benchmarks.jobs;

/** The work of the parallel loops: the same in all, but spread evenly or not. */
final class Loops {
  static final int SIZE = 100_000;

  private Loops() {}

  static long even(int index) {
    return mix(index, 100);
  }

  /** The last sixteenth of the indices has nine tenths of the work. */
  static long skewed(int index) {
    return mix(index, index < SIZE - SIZE / 16 ? 10 : 1450);
  }

  private static long mix(long seed, int rounds) {
    long x = seed + 1;
    for (int i = 0; i < rounds; i++) {
      x = (x ^ (x >>> 29)) * 0xBF58476D1CE4E5B9L;
    }
    return x;
  }
}
