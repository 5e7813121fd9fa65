/** Jobs, groups, continuations, parallel loops and locks. */
@NullMarked
@CheckReturnValue
package dev.tenon.benchmarks.jobs;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
