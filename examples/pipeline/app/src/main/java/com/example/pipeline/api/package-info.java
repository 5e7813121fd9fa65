/** What the application shares with its plugins. */
@NullMarked
@CheckReturnValue
package com.example.pipeline.api;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
