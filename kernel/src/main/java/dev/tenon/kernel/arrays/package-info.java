/** Arrays with control over their memory, and views of them. Each is a {@link java.util.List}. */
@NullMarked
@CheckReturnValue
package dev.tenon.kernel.arrays;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
