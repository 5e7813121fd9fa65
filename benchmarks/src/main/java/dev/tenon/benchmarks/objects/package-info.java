/** Calls on composed objects, their creation, and look-ups in registries. */
@NullMarked
@CheckReturnValue
package dev.tenon.benchmarks.objects;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
