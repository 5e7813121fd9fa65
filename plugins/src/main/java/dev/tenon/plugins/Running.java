package dev.tenon.plugins;

import static java.util.Objects.requireNonNull;

import dev.tenon.jobs.Jobs;
import dev.tenon.kernel.Action;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.internal.Lifetimes;
import dev.tenon.plugins.Descriptor.Dependency;
import dev.tenon.plugins.internal.Archive;
import dev.tenon.plugins.internal.PluginFiles;
import dev.tenon.plugins.internal.PluginLoader;
import dev.tenon.plugins.internal.SharedWork;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.Constructor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One run of a plugin, from its start to its stop. Only this holds its class loader. */
final class Running {
  /** Makes the loaders' names unique, by which stack frames are told apart. */
  private static final AtomicInteger SERIAL = new AtomicInteger();

  final Lifetime lifetime;
  final ClassLoader loader;

  private final Id id;
  private final Duration stopTimeout;
  private final Turns turns;
  private final @Nullable PluginLoader isolated;
  private Plugin.@Nullable Hooks hooks;

  private Running(Slot slot, Settings settings, Lifetime parent, Turns turns) {
    this.turns = turns;
    PluginFiles files = slot.candidate.files();
    id = slot.id();
    stopTimeout = settings.stopTimeout();
    isolated = files == null ? null : newLoader(slot, files, settings.shared(), parent);
    loader = isolated != null ? isolated : settings.shared().loader();
    lifetime = isolated != null ? isolated.lifetime() : parent.child(id.toString(), loader);
  }

  private static PluginLoader newLoader(
      Slot slot, PluginFiles files, PluginLoader.Shared shared, Lifetime parent) {
    List<PluginLoader> visible = new ArrayList<>();
    List<PluginLoader.Exports> fromHost = new ArrayList<>(shared.packages());
    for (Slot dependency : named(slot)) {
      PluginLoader other = requireNonNull(dependency.running).isolated;
      if (other != null) {
        visible.add(other);
      } else {
        fromHost.add(dependency.descriptor().exports());
      }
    }
    StringBuilder name = new StringBuilder().append(slot.id()).append('@');
    name.append(slot.candidate.versionText()).append('#').append(SERIAL.incrementAndGet());
    return new PluginLoader(
        slot.id().toString(),
        name.toString(),
        files,
        new PluginLoader.Shared(shared.loader(), fromHost),
        slot.descriptor().exports(),
        visible,
        parent);
  }

  /** Returns the dependencies that the plugin names. It does not see the code of the others. */
  private static List<Slot> named(Slot slot) {
    List<Slot> named = new ArrayList<>();
    for (Dependency need : slot.descriptor().dependencies()) {
      for (Slot dependency : slot.dependencies) {
        if (dependency.id().equals(need.id())) {
          named.add(dependency);
        }
      }
    }
    return named;
  }

  /** Starts the plugin, whose dependencies run. If that fails, nothing of it is left. */
  static Result<Running> start(
      Slot slot, Settings settings, Lifetime parent, Turns turns, Verification verification) {
    Running run = new Running(slot, settings, parent, turns);
    // An earlier hook's interrupt must fail neither this plugin nor a rollback.
    boolean interrupted = Thread.interrupted();
    Result<Void> started =
        run.lifetime.run(
            new Action() { // Not a lambda, for the sake of a cold JVM.
              @Override
              public void run() throws Exception {
                run.start(slot, verification);
              }
            });
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return started.isOk()
        ? Result.ok(run)
        : Result.fail(Lifetimes.withCleanUpErrors(started.error(), run.stop().errors()));
  }

  private void start(Slot slot, Verification verification) throws Exception {
    Descriptor descriptor = slot.descriptor();
    Registrar registrar = new Registrar(descriptor, loader);
    if (isolated != null) {
      dropBundledCopies(isolated, slot);
    }
    if (slot.lacksOptional()) {
      registrar.leaveOutUnusable(slot.warnings);
    } else {
      registrar.checkSupertypes();
    }
    if (isolated != null) {
      verification.check(isolated, descriptor.index(), slot.lacksOptional());
    }
    Plugin.Hooks found = descriptor.index().hasHooks() ? hooksOf(descriptor) : null;
    registrar.register();
    if (verification != Verification.NONE) {
      registrar.verify();
    }
    if (found != null) {
      PluginInfo self = new PluginInfo(slot, PluginInfo.State.STARTED, null);
      turns.enterHook(id);
      Result<Void> started = Result.attempt(() -> found.start(self));
      turns.leaveHook();
      started.withContext("start hook").orThrow();
      hooks = found;
    }
  }

  private static void dropBundledCopies(PluginLoader loader, Slot slot) throws IOException {
    if (slot.descriptor().index().bundlesSdk()) {
      slot.warnings.add("it bundles the SDK, and gets the host's copy: leave that out of its JAR");
    }
    if (requireNonNull(slot.candidate.files()).libraries().isEmpty()) {
      return;
    }
    List<String> markers = new ArrayList<>(PluginLoader.SDK_MARKERS);
    for (Slot dependency : named(slot)) {
      markers.add(dependency.descriptor().mark().className());
    }
    for (Archive copy : loader.dropLibrariesWith(markers)) {
      slot.warnings.add(
          "lib/%s is a copy of the SDK or of a dependency, and is ignored: leave it out"
              .formatted(copy.original().getFileName()));
    }
  }

  private Plugin.@Nullable Hooks hooksOf(Descriptor descriptor) {
    String name = descriptor.mark().className();
    turns.enterHook(id);
    Result<Plugin.@Nullable Hooks> found =
        Result.<Plugin.@Nullable Hooks>attempt(
            () -> {
              Class<?> type = Class.forName(name, true, loader);
              if (!Plugin.Hooks.class.isAssignableFrom(type)) {
                return null;
              }
              for (Constructor<?> constructor : type.getDeclaredConstructors()) {
                if (constructor.getParameterCount() == 0) {
                  constructor.setAccessible(true);
                  return (Plugin.Hooks) constructor.newInstance();
                }
              }
              throw new IllegalArgumentException("hooks need a constructor without parameters");
            });
    turns.leaveHook();
    return found.withContext("initializing " + name).orThrow();
  }

  /** Writes and opens the JARs of many plugins on another thread, before their classes are due. */
  static void prepareMeanwhile(List<Slot> slots) {
    List<PluginLoader> loaders = new ArrayList<>();
    for (Slot slot : slots) {
      if (slot.running != null && slot.running.isolated != null) {
        loaders.add(slot.running.isolated);
      }
    }
    new SharedWork<Boolean>(loaders.size()) {
      @Override
      protected Boolean compute(int index) {
        return loaders.get(index).prepare();
      }
    }.start(Math.min(1, Intake.helpersFor(loaders.size())));
  }

  /** Takes every step, whatever fails. */
  Remains stop() {
    List<BaseError> errors = new ArrayList<>(0);
    // An interrupt must not cut the wait short, or the jobs would lose their files under them.
    boolean interrupted = Thread.interrupted();
    Result<Void> jobs = Jobs.cancelAndWait(lifetime, stopTimeout);
    note(jobs, errors);
    Plugin.Hooks own = hooks;
    if (own != null) {
      hooks = null;
      turns.enterHook(id);
      note(lifetime.run(own::stop).withContext("stop hook"), errors);
      turns.leaveHook();
      interrupted |= Thread.interrupted();
      jobs = awaitStragglers(jobs, errors);
    }
    turns.enterHook(id); // What the plugin has handed to its lifetime is as good as a stop hook.
    note(lifetime.end(), errors);
    turns.leaveHook();
    var unused = awaitStragglers(jobs, errors);
    if (isolated != null) {
      note(Result.attempt(isolated::close), errors);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return new Remains(id, lifetime, new WeakReference<>(isolated), errors);
  }

  /** Awaits jobs that began since the last wait, unless that one has used up the time. */
  private Result<Void> awaitStragglers(Result<Void> lastWait, List<BaseError> errors) {
    if (!lastWait.isOk()) {
      return lastWait;
    }
    Result<Void> outcome = Jobs.cancelAndWait(lifetime, stopTimeout);
    note(outcome, errors);
    return outcome;
  }

  private void note(Result<Void> outcome, List<BaseError> errors) {
    if (!outcome.isOk()) {
      errors.add(outcome.error().withContext(id.toString()));
    }
  }
}
