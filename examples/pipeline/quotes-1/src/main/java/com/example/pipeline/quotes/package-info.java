/** A step that extends another plugin's. */
@NullMarked
@CheckReturnValue
package com.example.pipeline.quotes;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
