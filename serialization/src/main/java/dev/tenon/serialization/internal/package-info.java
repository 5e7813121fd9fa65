/**
 * The encodings, with no knowledge of Java types. A {@link dev.tenon.serialization.internal.Source}
 * reads and a {@link dev.tenon.serialization.internal.Sink} writes the one data model that JSON and
 * the binary format share.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.serialization.internal;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
