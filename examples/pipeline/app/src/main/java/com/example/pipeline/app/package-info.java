/** A filter whose steps come from plugins. */
@NullMarked
@CheckReturnValue
package com.example.pipeline.app;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
