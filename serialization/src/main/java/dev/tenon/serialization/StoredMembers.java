package dev.tenon.serialization;

import static java.util.Objects.requireNonNull;

import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The members of one object as an old document has them, for a {@linkplain Describer#migrateTo
 * migration step} to change. Members that are left over in the end count as unknown, and are kept.
 *
 * <p>Use it only inside the step, on its thread. What a method throws, the step should let pass: it
 * becomes an error with its place in the document.
 */
public final class StoredMembers {
  /** A member's value: where it is in the document, or else what a migration has put. */
  record Stored(int position, int after, @Nullable Object value) {
    boolean isInDocument() {
      return position != Fault.NOWHERE;
    }
  }

  final Map<String, Stored> members = new LinkedHashMap<>();
  private final Reading in;
  private final int start;
  private final int depth;

  StoredMembers(Reading in, int start, int depth) {
    this.in = in;
    this.start = start;
    this.depth = depth;
  }

  /** Tells whether the object has a member of this name. */
  public boolean has(String name) {
    return members.containsKey(name);
  }

  /** Returns a member's value, read as {@code type}. It is an error if there is none. */
  @SuppressWarnings("NullAway") // The value is null only if the type admits it.
  public <V extends @Nullable Object> V get(String name, ValueType<V> type) {
    Stored stored = members.get(name);
    if (stored == null) {
      throw Fault.inValue(start, "the member " + Text.quote(name) + " is missing");
    }
    if (!stored.isInDocument()) {
      return type.checked(stored.value, name);
    }
    in.source.seek(stored.position, depth);
    return type.codec().read(in);
  }

  /** Adds or replaces a member. The value is of the Java type that its next reader expects. */
  public void put(String name, @Nullable Object value) {
    members.put(requireNonNull(name, "name"), new Stored(Fault.NOWHERE, -1, value));
  }

  /** Drops a member, if there is one. */
  public void remove(String name) {
    members.remove(name);
  }

  /** Gives a member another name, if there is one. It is an error if that name is taken. */
  public void rename(String from, String to) {
    Stored stored = members.remove(from);
    if (stored != null && members.putIfAbsent(to, stored) != null) {
      throw Fault.inValue(
          stored.isInDocument() ? stored.position : start,
          "%s is the former name of %s, and the object has both: remove one of them"
              .formatted(Text.quote(from), Text.quote(to)));
    }
    if (stored != null) {
      in.origin.renamed.put(stored.position, to);
    }
  }
}
