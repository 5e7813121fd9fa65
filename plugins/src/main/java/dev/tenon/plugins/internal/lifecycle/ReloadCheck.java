package dev.tenon.plugins.internal.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.Result;
import dev.tenon.plugins.internal.link.LinkCheck;
import dev.tenon.plugins.internal.link.LinkGap;
import dev.tenon.plugins.internal.loading.Linkage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds out, before anything is stopped, whether new versions and their dependents would link. A
 * gap that the running version has too is no reason to refuse. For one reload and one thread.
 */
final class ReloadCheck {
  private final LinkPlan links;
  private final Set<ManagedPlugin> replaced;
  private final LinkCheck check = new LinkCheck();

  ReloadCheck(LinkPlan links, Set<ManagedPlugin> replaced) {
    this.links = links;
    this.replaced = replaced;
  }

  /** Throws the gaps that the reload would open. */
  void run(List<ManagedPlugin> restarting) throws IOException {
    List<Result<Void>> outcomes = new ArrayList<>();
    for (ManagedPlugin plugin : restarting) {
      Linkage after = links.plan(plugin).orElse(null);
      Linkage before = requireNonNull(plugin.run).linkage();
      if (after != null && before != null) {
        String context =
            replaced.contains(plugin)
                ? plugin.id() + " would not link"
                : "it would break " + plugin.id();
        List<LinkGap> gaps = newGaps(before, after);
        gaps.addAll(replaced.contains(plugin) ? gapsOfLostLibraries(before, after) : List.of());
        after.errorsOf(gaps).forEach(error -> outcomes.add(error.withContext(context)));
      }
    }
    Result.attempt(() -> Verification.throwFailures(outcomes))
        .withContext("the reload was refused")
        .orThrow();
  }

  private List<LinkGap> newGaps(Linkage before, Linkage after) throws IOException {
    List<LinkGap> gaps = new ArrayList<>(after.ownGaps(check));
    gaps.removeIf(after::tolerates);
    if (!gaps.isEmpty()) {
      Set<String> old = new HashSet<>();
      before.ownGaps(check).forEach(gap -> old.add(gap.caller() + " " + gap.need()));
      gaps.removeIf(gap -> old.contains(gap.caller() + " " + gap.need()));
    }
    return gaps;
  }

  /**
   * Returns where the remaining libraries need a class that a library of the running version has.
   */
  private List<LinkGap> gapsOfLostLibraries(Linkage before, Linkage after) throws IOException {
    Set<String> lost = new HashSet<>();
    before.libraries().values().forEach(lost::addAll);
    List<String> remaining = after.libraries().values().stream().flatMap(List::stream).toList();
    remaining.forEach(lost::remove);
    if (lost.isEmpty()) {
      return List.of();
    }
    return check.gapsOf(after.classPath(), remaining).stream()
        .filter(
            gap -> !gap.isGuarded() && gap.provider() == null && lost.contains(gap.missingClass()))
        .toList();
  }
}
