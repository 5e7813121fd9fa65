/**
 * From a plugin's files to its classes: private copies, their index, versions and class loaders.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.plugins.internal;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
