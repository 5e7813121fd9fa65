package dev.tenon.serialization;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows a write through its described objects, and says what they have beyond their members. */
interface Keeping {
  /** Returns what is kept for the object that is written from now until {@link #leave}. */
  @Nullable Kept enter(Object object, Description description, int position);

  /** Returns the members of the object just entered that are written even at their defaults. */
  @Nullable Set<Member<?, ?>> insisted(Description description);

  void leave();
}
