package dev.tenon.benchmarks.objects;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import dev.tenon.benchmarks.objects.Counters.Counter;
import org.openjdk.jmh.annotations.Benchmark;

/** A call that passes through all three components. */
@Work("Call through two @Super fields")
public class CallThroughSuper extends WithCounters {
  Counter plain = new Counters.PlainOffset(new Counters.PlainScaled(new Counters.Base()));
  int value = 11;

  @Benchmark
  public int tenon() {
    return composed.next(value);
  }

  @Benchmark
  @Peer(value = "three direct interface calls", must = 1.6, aim = 1.1)
  public int direct() {
    return plain.next(value);
  }
}
