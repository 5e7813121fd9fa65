package dev.tenon.plugins;

import dev.tenon.kernel.Id;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A stopped plugin whose class loader is still in memory, with what is known to hold it. Immutable.
 */
public final class Leak {
  private final Id plugin;
  private final List<String> threads;
  private final List<String> jobs;
  private final Map<String, Long> objects;

  Leak(Id plugin, List<String> threads, List<String> jobs, Map<String, Long> objects) {
    this.plugin = plugin;
    this.threads = List.copyOf(threads);
    this.jobs = List.copyOf(jobs);
    this.objects = Collections.unmodifiableMap(new LinkedHashMap<>(objects));
  }

  /** Returns the plugin's Id. */
  public Id plugin() {
    return plugin;
  }

  /**
   * Returns the names of the live threads that run its code, are of its classes or have its class
   * loader as their context class loader.
   */
  public List<String> threads() {
    return threads;
  }

  /** Returns the names of its unfinished jobs. */
  public List<String> jobs() {
    return jobs;
  }

  /**
   * Returns the number of live objects of each of its classes that has any. The JVM counts by class
   * name, so the objects of a version that runs now are included.
   */
  public Map<String, Long> objects() {
    return objects;
  }

  /** Returns the findings, one to a line. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(plugin + " is still in memory");
    threads.forEach(name -> text.append("\n  live thread: ").append(name));
    jobs.forEach(name -> text.append("\n  unfinished job: ").append(name));
    objects.forEach(
        (name, count) ->
            text.append("\n  live objects: ").append(count).append(" of ").append(name));
    if (threads.isEmpty() && jobs.isEmpty() && objects.isEmpty()) {
      text.append("\n  something keeps one of its classes or its class loader: see a heap dump");
    }
    return text.toString();
  }
}
