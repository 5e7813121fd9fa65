/** The {@code tenon} command. Nothing here is API. */
@NullMarked
@CheckReturnValue
package dev.tenon.host;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
