/** What the plugins that make and render scenes have in common. */
@NullMarked
@CheckReturnValue
package dev.tenon.samples.scene;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
