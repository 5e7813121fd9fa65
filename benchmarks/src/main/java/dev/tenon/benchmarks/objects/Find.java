package dev.tenon.benchmarks.objects;

import dev.tenon.benchmarks.Peer;
import dev.tenon.benchmarks.Work;
import dev.tenon.kernel.Id;
import dev.tenon.registries.Registry;
import java.util.concurrent.ConcurrentHashMap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Finds each of a thousand entries by the key that it was inserted with. */
@Work("Find a registry entry")
@State(Scope.Thread)
@OperationsPerInvocation(Find.SIZE)
public class Find {
  static final int SIZE = 1000;

  Id[] ids = new Id[SIZE];
  String[] names = new String[SIZE];
  Registry<Integer> registry = Registry.create(Id.of("bench.registry"), Integer.class);
  ConcurrentHashMap<String, Integer> map = new ConcurrentHashMap<>();

  @Setup
  public void fill() {
    for (int i = 0; i < SIZE; i++) {
      names[i] = "com.example.class.entry" + i;
      ids[i] = Id.of(names[i]);
      registry.insert(ids[i], i).orThrow();
      map.put(names[i], i);
    }
    System.gc(); // Packs both sides' objects, which the garbage of filling has spread out.
  }

  @Benchmark
  public long tenon() {
    long sum = 0;
    for (Id id : ids) {
      sum += registry.find(id).orElse(-1);
    }
    return sum;
  }

  @Benchmark
  @Peer(value = "ConcurrentHashMap", must = 1.2, aim = 1)
  public long concurrentHashMap() {
    long sum = 0;
    for (String name : names) {
      sum += map.getOrDefault(name, -1);
    }
    return sum;
  }
}
