package dev.tenon.plugins;

import dev.tenon.jobs.Job;
import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.Result;
import dev.tenon.plugins.internal.PluginLoader;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Finds out whether stopped plugins are gone, and if not, what holds them. */
final class LeakSearch {
  /** A thread that is ending, or a cleaner, may let go a moment later. */
  private static final long[] PAUSES_MILLIS = {0, 5, 45, 450};

  private static final long COMPILER_PAUSE_MILLIS = 200;
  private static final long MAX_COMPILER_SECONDS = 10;
  private static final Pattern HISTOGRAM_ROW =
      Pattern.compile("(?m)^\\s*\\d+:\\s+(\\d+)\\s+\\d+\\s+(\\S+)");

  private static final Pattern GENERATED = Pattern.compile("\\$\\$Lambda.*|\\$Tenon\\d+.*");

  private LeakSearch() {}

  static List<Leak> in(List<Remains> all) {
    for (long pause : PAUSES_MILLIS) {
      if (areGone(all)) {
        break;
      }
      collectAfter(pause);
    }
    // The JIT compiler holds the classes that it works on, and has much to do after a hot run.
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(MAX_COMPILER_SECONDS);
    while (!areGone(all) && System.nanoTime() - deadline < 0 && isCompiling()) {
      collectAfter(COMPILER_PAUSE_MILLIS);
    }
    if (areGone(all)) {
      return List.of();
    }
    // The histogram collects too, also where System.gc() is switched off.
    Map<String, Long> histogram = Result.attempt(LeakSearch::histogram).orElse(Map.of());
    List<Leak> leaks = new ArrayList<>();
    for (Remains remains : all) {
      PluginLoader loader = remains.loader().get();
      if (loader != null) {
        leaks.add(
            new Leak(
                remains.plugin(),
                threadsOf(loader),
                Jobs.unfinished(remains.lifetime()).stream().map(Job::name).toList(),
                objectsOf(loader.definedClasses(), histogram)));
      }
    }
    return List.copyOf(leaks);
  }

  private static void collectAfter(long pauseMillis) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pauseMillis));
    System.gc();
  }

  private static boolean isCompiling() {
    return Result.attempt(() -> diagnose("compilerQueue").contains("CompilerThread")).orElse(false);
  }

  private static boolean areGone(List<Remains> all) {
    return all.stream().allMatch(remains -> remains.loader().refersTo(null));
  }

  private static List<String> threadsOf(PluginLoader loader) {
    List<String> names = new ArrayList<>();
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              if (thread.getContextClassLoader() == loader
                  || thread.getClass().getClassLoader() == loader
                  || Arrays.stream(stack)
                      .anyMatch(frame -> loader.getName().equals(frame.getClassLoaderName()))) {
                names.add(thread.getName());
              }
            });
    names.sort(null);
    return names;
  }

  private static Map<String, Long> objectsOf(Set<String> classes, Map<String, Long> histogram) {
    Map<String, Long> objects = new TreeMap<>();
    histogram.forEach(
        (name, count) -> {
          // Lambdas and generated subclasses are named after the class that they come from.
          String origin = GENERATED.matcher(name).replaceFirst("");
          if (classes.contains(origin)) {
            objects.merge(
                name.contains("$$Lambda") ? "a lambda in " + origin : origin, count, Long::sum);
          }
        });
    return objects;
  }

  private static Map<String, Long> histogram() throws JMException {
    Map<String, Long> counts = new HashMap<>();
    for (Matcher row = HISTOGRAM_ROW.matcher(diagnose("gcClassHistogram")); row.find(); ) {
      counts.merge(row.group(2), Long.valueOf(row.group(1)), Long::sum);
    }
    return counts;
  }

  /** Runs a command of jcmd in this JVM. */
  private static String diagnose(String command) throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName name = new ObjectName("com.sun.management:type=DiagnosticCommand");
    return server
        .invoke(
            name, command, new Object[] {new String[0]}, new String[] {String[].class.getName()})
        .toString();
  }
}
