package dev.tenon.kernel;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/**
 * The name by which code and documents refer to an interface, a class, a registry or an entry.
 *
 * <p>Any text is an Id, and case matters. Reverse domain names such as {@code
 * com.example.class.circle} keep authors out of each other's way. Ids are immutable and interned:
 * equal Ids are the same object. They sort by their text.
 */
@Immutable
public final class Id implements Comparable<Id> {

  private final String text;
  private final int hash;

  private Id(String text) {
    this.text = text;
    this.hash = text.hashCode();
  }

  /** Returns the Id with this text. It costs a table look-up, so keep busy ones in constants. */
  public static Id of(String text) {
    Id known = IdTable.find(requireNonNull(text, "text"));
    return known != null ? known : IdTable.add(new Id(text));
  }

  @Override
  public int compareTo(Id other) {
    return text.compareTo(other.text);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** Returns the text of this Id, unchanged. */
  @Override
  public String toString() {
    return text;
  }
}
