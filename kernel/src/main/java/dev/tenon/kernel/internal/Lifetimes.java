package dev.tenon.kernel.internal;

import dev.tenon.kernel.AggregatedError;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Lifetime;
import dev.tenon.kernel.Registration;
import dev.tenon.kernel.Result;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What Tenon's own modules do with lifetimes, beyond their API. */
public final class Lifetimes {
  private Lifetimes() {}

  /** Returns the lifetime of the class or plugin that {@code object} comes from, or the root. */
  public static Lifetime originOf(Object object) {
    return object instanceof Composed composed
        ? composed.tenon$lifetime()
        : Lifetime.of(object.getClass());
  }

  /** Ends {@code attempt} if {@code outcome} is a failure, and returns the outcome. */
  public static <T extends @Nullable Object> Result<T> undoOnFailure(
      Lifetime attempt, Result<T> outcome) {
    if (outcome.isOk()) {
      return outcome;
    }
    Result<Void> undone = attempt.end();
    return Result.fail(
        withCleanUpErrors(outcome.error(), undone.isOk() ? List.of() : undone.error().nested()));
  }

  /**
   * Returns {@code failure}, together with what went wrong in cleaning up after it, if anything.
   */
  public static BaseError withCleanUpErrors(BaseError failure, List<BaseError> cleanUp) {
    if (cleanUp.isEmpty()) {
      return failure;
    }
    List<BaseError> all = new ArrayList<>(List.of(failure));
    all.addAll(cleanUp);
    return new AggregatedError("a step failed, and so did undoing it", all);
  }

  /** Returns a registration of {@code owner} that lasts as long as {@code child}, and ends it. */
  public static Registration asRegistration(Lifetime owner, Lifetime child) {
    return new Registration() {
      @Override
      public Lifetime owner() {
        return owner;
      }

      @Override
      public boolean isActive() {
        return !child.isEnded();
      }

      @Override
      public void close() {
        child.close();
      }
    };
  }
}
