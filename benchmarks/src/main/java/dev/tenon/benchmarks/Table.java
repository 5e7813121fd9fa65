package dev.tenon.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Writes rows as a Markdown table. */
final class Table {
  static final String HEADER =
      """
      | Work | Peer | Tenon's | Peer's | Ratio | Must | Aim | Allocated: Tenon, peer |
      | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |\
      """;

  private Table() {}

  static String line(Row row) {
    String ratio =
        Double.isNaN(row.ratio())
            ? ""
            : String.format(Locale.ROOT, "%.2f ± %.2f", row.ratio(), row.ratioError());
    String allocated =
        Double.isNaN(row.tenon().allocated())
            ? ""
            : bytes(row.tenon().allocated()) + ", " + bytes(row.peer().allocated());
    List<String> cells =
        List.of(
            row.work(),
            row.peerName(),
            quantity(row.tenon().value(), row.tenon().unit()),
            quantity(row.peer().value(), row.peer().unit()),
            ratio,
            digits(row.must(), 2) + (row.isMissed() ? " **missed**" : ""),
            digits(row.aim(), 2) + (row.ratio() <= row.aim() ? " met" : ""),
            allocated);
    return "| " + String.join(" | ", cells) + " |";
  }

  private static String bytes(double value) {
    return quantity(Math.rint(value), "B");
  }

  private static String quantity(double value, String unit) {
    List<String> units =
        switch (unit) {
          case "ns" -> List.of("ns", "µs", "ms", "s");
          case "B" -> List.of("B", "kB", "MB", "GB");
          default -> List.of(unit);
        };
    int step = 0;
    for (; value >= 1000 && step < units.size() - 1; step++) {
      value /= 1000;
    }
    return Double.isNaN(value) ? "" : digits(value, 3) + " " + units.get(step);
  }

  private static String digits(double value, int count) {
    return Double.isNaN(value)
        ? ""
        : new BigDecimal(value, new MathContext(count)).stripTrailingZeros().toPlainString();
  }
}
