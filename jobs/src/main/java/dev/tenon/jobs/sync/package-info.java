/**
 * Locks for short sections, values that can be reached only under their lock, and atomic
 * floating-point numbers. Nothing here knows of jobs: never wait for a job while holding a lock
 * that it needs.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.jobs.sync;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
