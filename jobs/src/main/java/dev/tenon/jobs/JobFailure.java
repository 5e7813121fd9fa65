package dev.tenon.jobs;

import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.Lifetime;

/** The failure of a job that nobody looked at; see {@link Jobs#unobservedFailures()}. Immutable. */
public final class JobFailure {
  private final String name;
  private final Lifetime owner;
  private final BaseError error;

  JobFailure(String name, Lifetime owner, BaseError error) {
    this.name = name;
    this.owner = owner;
    this.error = error;
  }

  /** Returns the job's name. */
  public String name() {
    return name;
  }

  /** Returns the lifetime that the job belonged to. */
  public Lifetime owner() {
    return owner;
  }

  /** Returns why it failed. */
  public BaseError error() {
    return error;
  }

  @Override
  public String toString() {
    return name + " failed: " + error.message();
  }
}
