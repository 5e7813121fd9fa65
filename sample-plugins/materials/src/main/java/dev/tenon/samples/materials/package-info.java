/** Materials that extend a class of another plugin, of which they know only the Id. */
@NullMarked
@CheckReturnValue
package dev.tenon.samples.materials;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
