/** Steps that edit a line. */
@NullMarked
@CheckReturnValue
package com.example.pipeline.basics;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
