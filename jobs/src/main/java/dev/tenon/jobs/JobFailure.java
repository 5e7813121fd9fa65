package dev.tenon.jobs;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Lifetime;

/**
 * The failure of a job that nobody looked at; see {@link Jobs#unobservedFailures()}. Immutable.
 *
 * @param name the job's name
 * @param owner the lifetime that it belonged to
 * @param error why it failed
 */
public record JobFailure(String name, Lifetime owner, BaseError error) {}
