/** The start-up of whole processes: many plugins beside PF4J, and the tenon command. */
@NullMarked
@CheckReturnValue
package dev.tenon.benchmarks.plugins;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
