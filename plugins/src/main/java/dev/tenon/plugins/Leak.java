package dev.tenon.plugins;

import dev.tenon.kernel.Id;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A stopped plugin whose class loader is still in memory, with what is known to hold it. Immutable.
 *
 * @param plugin its Id
 * @param threads the live threads that run its code, are of its classes or have its class loader as
 *     their context class loader, by name
 * @param jobs its unfinished jobs, by name
 * @param objects the number of live objects of each of its classes that has any. The JVM counts by
 *     class name, so the objects of a version that runs now are included.
 */
public record Leak(Id plugin, List<String> threads, List<String> jobs, Map<String, Long> objects) {
  /** Copies the collections. */
  public Leak {
    threads = List.copyOf(threads);
    jobs = List.copyOf(jobs);
    objects = Collections.unmodifiableMap(new LinkedHashMap<>(objects));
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
