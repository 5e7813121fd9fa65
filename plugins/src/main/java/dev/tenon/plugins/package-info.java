/**
 * Plugins and their host. An author writes a {@link dev.tenon.plugins.Plugin} and perhaps a {@link
 * dev.tenon.plugins.Command}; an application runs them in a {@link dev.tenon.plugins.PluginHost}.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.plugins;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
