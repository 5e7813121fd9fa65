package dev.tenon.benchmarks;

import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;

/** Draws the ratios of the rows that have an aim as bars on a logarithmic scale, in SVG. */
final class Chart {
  private static final int LINE = 22;
  private static final int TOP = 50;
  private static final int LABELS = 520;
  private static final int PER_DOUBLING = 50;
  private static final int LOWEST = -5;
  private static final int HIGHEST = 2;

  private final StringBuilder svg = new StringBuilder();

  private Chart() {}

  static String of(List<Row> rows) {
    Chart chart = new Chart();
    chart.draw(rows.stream().filter(row -> !Double.isNaN(row.aim())).toList());
    return chart.svg.toString();
  }

  private void draw(List<Row> rows) {
    int bottom = TOP + LINE * rows.size();
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif'"
            + " font-size='12'>",
        LABELS + PER_DOUBLING * (HIGHEST - LOWEST) + 30, bottom + 10);
    add("<rect width='100%%' height='100%%' fill='white'/>");
    add(
        "<text x='%.0f' y='18' text-anchor='end' font-weight='bold'>Tenon's time as a share of the"
            + " peer's: left of 1 is faster</text>",
        x(1 << HIGHEST));
    for (int power = LOWEST; power <= HIGHEST; power++) {
      double x = x(Math.pow(2, power));
      add("<path d='M%.0f %d V%d' stroke='%s'/>", x, TOP - 6, bottom, power == 0 ? "#333" : "#ddd");
      String label = power < 0 ? "1/" + (1 << -power) : String.valueOf(1 << power);
      add("<text x='%.0f' y='%d' text-anchor='middle'>%s</text>", x, TOP - 10, label);
    }
    int y = TOP;
    for (Row row : rows) {
      String label = XmlEscapers.xmlContentEscaper().escape(row.work() + " / " + row.peerName());
      add("<text x='%d' y='%d' text-anchor='end'>%s</text>", LABELS - 10, y + 14, label);
      add(
          "<rect x='%.1f' y='%d' width='%.1f' height='14' fill='%s'/>",
          Math.min(x(1), x(row.ratio())),
          y + 3,
          Math.abs(x(row.ratio()) - x(1)),
          row.ratio() <= 1 ? "#2a7f9e" : "#d9822b");
      y += LINE;
    }
    add("</svg>");
  }

  private static double x(double ratio) {
    double power = Math.max(LOWEST, Math.min(HIGHEST, Math.log(ratio) / Math.log(2)));
    return LABELS + PER_DOUBLING * (power - LOWEST);
  }

  @FormatMethod
  private void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
