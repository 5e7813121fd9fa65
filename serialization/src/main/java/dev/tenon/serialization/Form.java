package dev.tenon.serialization;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.tenon.serialization.internal.Header;
import org.jspecify.annotations.Nullable;

/** How one kind of object is stored: a described type, a class of components, or unknown data. */
interface Form {
  /** Tells whether an object exists before its members are read, so that cycles can reach it. */
  boolean isMutable();

  /** Creates an empty object of a mutable form. */
  Object create();

  /**
   * Reads the rest of the object at {@code start}, whose header has been read.
   *
   * @param instance what {@link #create()} gave, or null for an immutable form
   */
  @CanIgnoreReturnValue
  Object fill(Reading in, @Nullable Object instance, Header header, int start);

  void write(Writing out, Object value);
}
