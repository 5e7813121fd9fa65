package dev.tenon.benchmarks.documents;

import dev.tenon.benchmarks.Experiment;
import dev.tenon.benchmarks.Figure;
import dev.tenon.benchmarks.Row;
import dev.tenon.serialization.Format;
import java.util.ArrayList;
import java.util.List;

/** The bytes that each side writes. */
public final class DocumentSizes implements Experiment {
  @Override
  public List<Row> run(boolean quick) {
    List<Row> rows = new ArrayList<>();
    add(rows, "2,000 nodes", Nodes.model(Model.SIZE));
    add(rows, "2,000 polymorphic, shared objects", Solids.model(Model.SIZE));
    return rows;
  }

  private static void add(List<Row> rows, String what, Model model) {
    Figure binary = size("tenon", model, Format.BINARY);
    Figure json = size("tenon", model, Format.COMPACT_JSON);
    rows.add(
        new Row(
            "Binary size, " + what,
            "Kryo",
            binary,
            size("kryo", model, Format.BINARY),
            1,
            Double.NaN));
    rows.add(
        new Row(
            "Binary size, " + what,
            "Fory",
            binary,
            size("fory", model, Format.BINARY),
            Double.NaN,
            1));
    rows.add(
        new Row(
            "JSON size, " + what,
            "Jackson databind",
            json,
            size("jackson", model, Format.JSON),
            Double.NaN,
            Double.NaN));
  }

  private static Figure size(String side, Model model, Format format) {
    return Figure.exact(Side.of(side, model, format).writer().get().length, "B");
  }
}
