/**
 * The words that every other package uses: {@link dev.tenon.kernel.Id}, {@link
 * dev.tenon.kernel.Result} and the errors, {@link dev.tenon.kernel.Lifetime}, observers, and the
 * annotations that declare interfaces and components.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.kernel;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
