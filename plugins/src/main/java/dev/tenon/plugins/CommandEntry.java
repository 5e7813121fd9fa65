package dev.tenon.plugins;

import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.JobRef;
import dev.tenon.jobs.NamedJob;
import dev.tenon.kernel.Action;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.internal.Once;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * A registered {@link Command}. Once its plugin has stopped, it holds nothing of it. Thread-safe.
 */
public final class CommandEntry {
  private final String name;
  private final String description;
  private final Lifetime lifetime;
  private volatile @Nullable Once<Loaded> loaded;

  private record Loaded(Syntax syntax, NamedJob<Action, Void> job) {}

  CommandEntry(String name, String description, Callable<Class<?>> type, Lifetime lifetime) {
    this.name = name;
    this.description = description;
    this.lifetime = lifetime;
    this.loaded = Once.of(() -> name, () -> load(type.call()));
    lifetime.own(() -> loaded = null);
  }

  /** Returns the word that launches it. */
  public String name() {
    return name;
  }

  /** Returns its description, which may be empty. */
  public String description() {
    return description;
  }

  Result<Void> verify() {
    return loaded().withoutValue();
  }

  private Loaded load(Class<?> type) {
    Syntax syntax = new Syntax(type);
    NamedJob.Builder job = NamedJob.builder(name).queue(JobQueue.io());
    if (syntax.command().singleInstance()) {
      job.singleInstance();
    }
    String pause = syntax.command().repeatAfter();
    if (!pause.isEmpty()) {
      job.repeatAfter((Duration) WordType.of(Duration.class).parse("repeatAfter", pause));
    }
    return new Loaded(syntax, job.build(round -> Result.attempt(round).orThrow()));
  }

  private Result<Loaded> loaded() {
    Once<Loaded> current = loaded;
    Result<Loaded> outcome = current == null ? null : current.get();
    // Asked again, because a class that was loading while its plugin stopped is not at fault.
    if (outcome == null || loaded == null) {
      return Result.fail(new IllegalStateError("the command " + name + " was unloaded"));
    }
    return outcome.recover(
        fault ->
            Result.fail(
                new IllegalStateError("the command " + name + " is faulty: " + fault.headline())
                    .withCause(fault)));
  }

  Result<JobRef<Void>> launch(List<String> arguments, Invocation call) {
    return lifetime.call(
        () -> {
          Loaded command = loaded().orThrow();
          Syntax syntax = command.syntax;
          if (syntax.asksForHelp(arguments)) {
            Action help = round(unused -> call.out().print(syntax.help()), call);
            return JobRef.create(help).named(name).enqueue(JobQueue.io());
          }
          Command.Body body =
              Result.attempt(() -> syntax.parse(arguments))
                  .recover(error -> Result.fail(withUsage(error, syntax)))
                  .orThrow();
          return command.job.launch(round(body, call)).orThrow();
        });
  }

  private static Action round(Command.Body body, Invocation call) {
    return () -> {
      body.run(call);
      call.flush().orThrow();
    };
  }

  Result<Void> send(Object value) {
    return loaded().flatMap(command -> command.job.send(value));
  }

  private BaseError withUsage(BaseError error, Syntax known) {
    String message = name + ": " + error.message();
    return error.getClass() == IllegalArgumentError.class
        ? new IllegalArgumentError(message + "\n" + known.usage())
        : new IllegalStateError(message).withCause(error);
  }

  /** Returns the name. */
  @Override
  public String toString() {
    return name;
  }
}
