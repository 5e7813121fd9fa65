/** Basic shapes, and the material that others build on. */
@NullMarked
@CheckReturnValue
package dev.tenon.samples.shapes;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
