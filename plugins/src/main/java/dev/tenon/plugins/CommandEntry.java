package dev.tenon.plugins;

import dev.tenon.jobs.JobQueue;
import dev.tenon.jobs.JobRef;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.IllegalArgumentError;
import dev.tenon.kernel.IllegalStateError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Result;
import dev.tenon.kernel.internal.Once;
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
  private volatile @Nullable Once<Syntax> syntax;

  CommandEntry(String name, String description, Callable<Class<?>> type, Lifetime lifetime) {
    this.name = name;
    this.description = description;
    this.lifetime = lifetime;
    this.syntax = new Once<>(() -> name, () -> new Syntax(type.call()));
    lifetime.own(() -> syntax = null);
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
    return syntax().withoutValue();
  }

  private Result<Syntax> syntax() {
    Once<Syntax> current = syntax;
    if (current == null) {
      return Result.fail(new IllegalStateError("the command " + name + " was unloaded"));
    }
    return current
        .get()
        .recover(
            fault ->
                Result.fail(
                    new IllegalStateError("the command " + name + " is faulty: " + fault.headline())
                        .withCause(fault)));
  }

  Result<JobRef<Void>> launch(List<String> arguments, Invocation call) {
    return lifetime.call(
        () -> {
          Syntax known = syntax().orThrow();
          Command.Body body =
              known.asksForHelp(arguments)
                  ? unused -> call.out().print(known.help())
                  : Result.attempt(() -> known.parse(arguments))
                      .recover(error -> Result.fail(withUsage(error, known)))
                      .orThrow();
          return JobRef.create(
                  () -> {
                    body.run(call);
                    call.flush().orThrow();
                  })
              .named(name)
              .enqueue(JobQueue.io());
        });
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
