/** The sample renderer, as a user runs it. */
@NullMarked
@CheckReturnValue
package dev.tenon.benchmarks.samples;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
