package com.example.app;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/** How the plugins of a test talk to it. */
public final class Probe {
  public static final List<String> LOG = new CopyOnWriteArrayList<>();
  public static final List<Object> KEPT = new CopyOnWriteArrayList<>();
  private static final Map<String, CountDownLatch> LATCHES = new ConcurrentHashMap<>();

  private Probe() {}

  public static void log(Object entry) {
    LOG.add(String.valueOf(entry));
  }

  public static void open(String latch) {
    latch(latch).countDown();
  }

  /** Waits through interrupts, as code that ignores cancellation does. */
  public static void await(String latch) {
    Uninterruptibles.awaitUninterruptibly(latch(latch));
  }

  private static CountDownLatch latch(String name) {
    return LATCHES.computeIfAbsent(name, unused -> new CountDownLatch(1));
  }

  public static void reset() {
    LATCHES.values().forEach(CountDownLatch::countDown);
    LATCHES.clear();
    LOG.clear();
    KEPT.clear();
  }
}
