package dev.tenon.plugins.internal.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.ResultException;
import dev.tenon.kernel.UnresolvedError;
import dev.tenon.plugins.internal.candidates.Candidate;
import dev.tenon.plugins.internal.candidates.DeclaredClasses;
import dev.tenon.plugins.internal.candidates.PluginDescriptor.Dependency;
import dev.tenon.plugins.internal.link.LinkCheck;
import dev.tenon.plugins.internal.link.LinkGap;
import dev.tenon.plugins.internal.loading.Linkage;
import dev.tenon.plugins.internal.loading.PluginClassPath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds out why plugins would not start, as far as their files tell. It runs none of their code.
 */
final class StartCheck {
  private final Map<Id, ManagedPlugin> plugins;
  private final Map<ManagedPlugin, Candidate> checked = new LinkedHashMap<>();
  private final Map<Path, BaseError> faults = new LinkedHashMap<>();
  private final LinkCheck check = new LinkCheck();

  private StartCheck(Map<Id, ManagedPlugin> loaded) {
    plugins = new HashMap<>(loaded);
  }

  /** Returns the faults by source. A candidate takes the place of a loaded plugin with its Id. */
  static Map<Path, BaseError> faultsOf(
      List<Candidate> candidates, Map<Id, ManagedPlugin> loaded, PluginClassPath.Shared shared)
      throws IOException {
    StartCheck run = new StartCheck(loaded);
    candidates.forEach(run::add);
    try (LinkPlan links = new LinkPlan(run.plugins, run.checked, List.of(), shared)) {
      for (StartOrder.Step step : StartOrder.of(List.copyOf(run.checked.keySet()))) {
        Result<Void> outcome =
            step.cycle().isEmpty()
                ? Result.attempt(() -> run.check(step.plugin(), links))
                : Result.fail(PluginTable.cycle(step.cycle()));
        if (!outcome.isOk()) {
          run.faults.put(step.plugin().candidate.source(), outcome.error());
        }
      }
    }
    return run.faults;
  }

  private void add(Candidate candidate) {
    ManagedPlugin plugin = new ManagedPlugin(candidate);
    ManagedPlugin owner = plugins.get(candidate.id());
    boolean isTaken = owner != null && checked.containsKey(owner);
    if (!isTaken) {
      plugins.put(candidate.id(), plugin);
    }
    if (!candidate.descriptor().isOk()) {
      faults.put(candidate.source(), candidate.descriptor().error());
    } else if (isTaken) {
      faults.put(candidate.source(), PluginTable.duplicate(plugin, requireNonNull(owner)));
    } else {
      plugin.wantedDependencies = plugin.descriptor().dependencies();
      checked.put(plugin, candidate);
    }
  }

  private void check(ManagedPlugin plugin, LinkPlan links) throws IOException {
    for (Dependency need : plugin.wantedDependencies) {
      ManagedPlugin other = plugins.get(need.id());
      boolean fails = other != null && faults.containsKey(other.candidate.source());
      if (!need.optional() && (fails || links.find(need) == null)) {
        String obstacle =
            other == null
                ? "is not there"
                : fails
                    ? "would fail"
                    : checked.containsKey(other) || other.run != null
                        ? "has version " + other.candidate.versionText()
                        : "does not run";
        throw new ResultException(new UnresolvedError("requires " + need + ", which " + obstacle));
      }
    }
    Linkage linkage = links.plan(plugin).orElseThrow();
    List<LinkGap> gaps = new ArrayList<>(linkage.ownGaps(check));
    for (DeclaredClasses.DeclaredClass declared : plugin.descriptor().declaredClasses().classes()) {
      if (declared.componentId != null
          && declared.bases.isEmpty()
          && declared.decorates.isEmpty()) {
        gaps.addAll(check.unimplementedBy(linkage.classPath(), declared.className));
      }
    }
    gaps.removeIf(linkage::tolerates);
    Verification.throwFailures(linkage.errorsOf(gaps));
  }
}
