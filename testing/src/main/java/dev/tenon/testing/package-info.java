/** Tests of plugins, with JUnit: {@link dev.tenon.testing.TestHost}. */
@NullMarked
@CheckReturnValue
package dev.tenon.testing;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
