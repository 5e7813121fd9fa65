package dev.tenon.kernel.internal;

import dev.tenon.kernel.Id;
import java.util.Optional;
import java.util.function.Function;

/** Tells the placeholders of documents from other objects, which the kernel alone cannot. */
public final class StandIns {
  private static volatile Function<Object, Optional<Id>> finder = object -> Optional.empty();

  private StandIns() {}

  /** Call before the first placeholder exists. */
  public static void recognizeBy(Function<Object, Optional<Id>> missingIdOf) {
    finder = missingIdOf;
  }

  /** Returns the Id of the class that {@code object} stands in for, if it is a placeholder. */
  public static Optional<Id> missingIdOf(Object object) {
    return finder.apply(object);
  }
}
