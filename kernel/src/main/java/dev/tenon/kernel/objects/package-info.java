/** Classes that are composed of components, and their objects. */
@NullMarked
@CheckReturnValue
package dev.tenon.kernel.objects;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
