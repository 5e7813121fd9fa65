package dev.tenon.benchmarks.documents;

import com.sun.management.ThreadMXBean;
import dev.tenon.benchmarks.Experiment;
import dev.tenon.benchmarks.Figure;
import dev.tenon.benchmarks.Row;
import dev.tenon.serialization.Format;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/** The time and allocation per node to write a document and read it, at ten times the size. */
public final class DocumentScaling implements Experiment {
  /** So many nodes make 10 MB of compact JSON. */
  private static final int TEN_MEGABYTES = 42_000;

  @Override
  public List<Row> run(boolean quick) {
    List<Row> rows = new ArrayList<>();
    for (Format format : List.of(Format.COMPACT_JSON, Format.BINARY)) {
      String name = format == Format.BINARY ? "Binary" : "JSON";
      rows.add(
          compare(
              name + " write and read per node, 20,000 nodes",
              "2,000 nodes",
              format,
              Model.SIZE,
              quick ? 20 : 60));
      if (!quick) {
        rows.add(
            compare(
                name + " write and read per node, 420,000 nodes",
                "42,000 nodes",
                format,
                TEN_MEGABYTES,
                15));
      }
    }
    return rows;
  }

  private static Row compare(String work, String peer, Format format, int size, int rounds) {
    Side small = Side.of("tenon", Nodes.model(size), format);
    Side large = Side.of("tenon", Nodes.model(10 * size), format);
    List<Figure> smalls = new ArrayList<>();
    List<Figure> larges = new ArrayList<>();
    for (int round = 0; round < 2 * rounds; round++) {
      smalls.add(measure(small, size, 10));
      larges.add(measure(large, 10 * size, 1));
    }
    return new Row(work, peer, warm(larges), warm(smalls), 1.2, 1);
  }

  private static Figure measure(Side side, int size, int times) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = threads.getCurrentThreadAllocatedBytes();
    long start = System.nanoTime();
    for (int i = 0; i < times; i++) {
      if (((Nodes) side.reader().apply(side.writer().get())).nodes.size() != size) {
        throw new IllegalStateException("nodes were lost");
      }
    }
    double nodes = (double) size * times;
    return new Figure(
        (System.nanoTime() - start) / nodes,
        0,
        "ns",
        (threads.getCurrentThreadAllocatedBytes() - allocated) / nodes);
  }

  /** Returns the mean of the second half; the first was the warm-up. */
  private static Figure warm(List<Figure> rounds) {
    Figure time =
        Figure.of(rounds.stream().skip(rounds.size() / 2).map(Figure::value).toList(), "ns");
    return new Figure(time.value(), time.error(), "ns", rounds.get(rounds.size() - 1).allocated());
  }
}
