package dev.tenon.serialization;

import dev.tenon.serialization.internal.JsonSink;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the described types within a value, by writing all of it. */
final class Census implements Keeping {
  /** Shared objects may form a cycle, so only so many levels of them are followed. */
  private static final int LEVELS = 2;

  private final Set<Description> found = new HashSet<>();

  private Census() {}

  static Set<Description> ofDefault(Member<?, ?> member) {
    Census census = new Census();
    if (member.defaultValue != null) {
      JsonSink sink = new JsonSink(Limits.standard().bounds());
      Writing out = Writing.sketch(sink, LEVELS, new ArrayList<>());
      out.keeping = census;
      member.type.erased().write(out, member.defaultValue);
    }
    return census.found;
  }

  @Override
  public @Nullable Kept enter(Object object, Description description, int position) {
    found.add(description);
    return null;
  }

  @Override
  public Set<Member<?, ?>> insisted(Description description) {
    return Set.copyOf(description.members);
  }

  @Override
  public void leave() {}
}
