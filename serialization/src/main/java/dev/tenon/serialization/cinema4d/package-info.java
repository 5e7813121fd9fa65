/**
 * Cinema 4D's spelling of JSON documents. {@link dev.tenon.serialization.cinema4d.Cinema4dDocument}
 * reads it into typed values and writes it again.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.serialization.cinema4d;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
