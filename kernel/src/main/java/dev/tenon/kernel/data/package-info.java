/** Immutable values whose type is known at run time, dictionaries of them, and geometric values. */
@NullMarked
@CheckReturnValue
package dev.tenon.kernel.data;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
