/** Writing and reading documents, as JSON and as binary. */
@NullMarked
@CheckReturnValue
package dev.tenon.benchmarks.documents;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
