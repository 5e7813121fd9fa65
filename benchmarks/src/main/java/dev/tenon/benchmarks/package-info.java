/**
 * Runs Tenon beside its peers and prints the ratios. Each subpackage holds the work of one module.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.benchmarks;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
