package dev.tenon.benchmarks.objects;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import dev.tenon.benchmarks.objects.Counters.Counter;
import org.openjdk.jmh.annotations.Benchmark;

/** The cost of forwarding alone: the method only reads a field. */
@Work("Call on an object of three components")
public class Call extends WithCounters {
  Counter plain = new Counters.Base();

  @Benchmark
  public int tenon() {
    return composed.start();
  }

  @Benchmark
  @Peer(value = "direct interface call", must = 1.6, aim = 1.1)
  public int direct() {
    return plain.start();
  }
}
