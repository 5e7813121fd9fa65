/** What Tenon's modules and generated classes share. Not API: it may change in any release. */
@NullMarked
@CheckReturnValue
package dev.tenon.kernel.internal;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
