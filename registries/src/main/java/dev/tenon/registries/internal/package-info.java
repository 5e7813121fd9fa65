/** What the registries share with the plugin host. Not API: it may change in any release. */
@NullMarked
@CheckReturnValue
package dev.tenon.registries.internal;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
