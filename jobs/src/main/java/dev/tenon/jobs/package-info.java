/**
 * Background work that belongs to a lifetime. A {@link dev.tenon.jobs.JobRef} is one job, a {@link
 * dev.tenon.jobs.JobGroupRef} many, and a {@link dev.tenon.jobs.JobQueue} says where they run.
 */
@NullMarked
@CheckReturnValue
package dev.tenon.jobs;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
