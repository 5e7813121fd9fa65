/** What tells whose code a thread runs, shared with the scheduler. Not API. */
@NullMarked
@CheckReturnValue
package dev.tenon.kernel.internal.threads;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
