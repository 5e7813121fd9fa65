/** A ray tracer that works with any shapes and materials that are installed. */
@NullMarked
@CheckReturnValue
package dev.tenon.samples.renderer;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
