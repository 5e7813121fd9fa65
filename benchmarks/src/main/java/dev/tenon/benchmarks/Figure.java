package dev.tenon.benchmarks;

import java.util.List;

/**
 * A measured quantity, of which less is better.
 *
 * @param value the mean of the samples
 * @param error the standard error of that mean
 * @param unit "ns" and "B" are scaled for display; any other is shown as it is
 * @param allocated the bytes allocated per operation, or NaN
 */
public record Figure(double value, double error, String unit, double allocated) {
  /** Stands for the peer of a figure that has none. */
  public static final Figure NONE = exact(Double.NaN, "");

  /** Returns the mean of independent samples. */
  public static Figure of(List<Double> samples, String unit) {
    int count = samples.size();
    double mean = samples.stream().mapToDouble(x -> x).average().orElseThrow();
    double squares = samples.stream().mapToDouble(x -> (x - mean) * (x - mean)).sum();
    double error = count < 2 ? Double.NaN : Math.sqrt(squares / (count - 1) / count);
    return new Figure(mean, error, unit, Double.NaN);
  }

  /** Returns a figure that does not vary, such as a size. */
  public static Figure exact(double value, String unit) {
    return new Figure(value, 0, unit, Double.NaN);
  }
}
