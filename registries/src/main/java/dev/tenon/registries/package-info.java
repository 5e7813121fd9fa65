/**
 * Where plugins offer things and find them by Id: registries, the global ones among them, published
 * objects, factories and stream conversions.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.registries;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
