package dev.tenon.plugins;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import java.util.List;

/**
 * What became of the plugins that a change stopped. Keeping it holds nothing of them. Thread-safe.
 */
public final class UnloadReport {
  private final List<Remains> remains;

  UnloadReport(List<Remains> remains) {
    this.remains = List.copyOf(remains);
  }

  /** Returns the plugins that were stopped, in that order: dependents first. */
  public List<Id> stopped() {
    return remains.stream().map(Remains::plugin).toList();
  }

  /** Returns what went wrong on the way: hooks that threw, jobs that outlasted the time limit. */
  public List<BaseError> errors() {
    return remains.stream().flatMap(each -> each.errors().stream()).toList();
  }

  /**
   * Returns the stopped plugins whose class loaders cannot be collected; none means that all are
   * really gone. Each call looks anew, so ask again after dropping what a leak names.
   *
   * <p>It runs full garbage collections, which pause the application, and takes longer if there is
   * a leak: half a second, or up to ten while the JIT compiler is busy. Plugins on the
   * application's class path never count.
   */
  public List<Leak> leaks() {
    return LeakSearch.in(remains);
  }

  @Override
  public String toString() {
    return "stopped " + stopped();
  }
}
