/** The next version of the step, to reload with. */
@NullMarked
@CheckReturnValue
package com.example.pipeline.quotes;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
