/** What the applications of the start-up benchmark share with their plugins. */
@NullMarked
@CheckReturnValue
package dev.tenon.benchmarks.plugins.api;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
