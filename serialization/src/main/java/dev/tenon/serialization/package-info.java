/**
 * Saves and loads objects. A type describes its members once, to a {@link
 * dev.tenon.serialization.Describer}; {@link dev.tenon.serialization.Documents} then reads and
 * writes it as JSON or binary, and keeps whatever it does not understand.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.serialization;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
