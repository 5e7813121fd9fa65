/** Hashes a folder in parallel, and checks it against a manifest. */
@NullMarked
@CheckReturnValue
package dev.tenon.samples.checksums;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
