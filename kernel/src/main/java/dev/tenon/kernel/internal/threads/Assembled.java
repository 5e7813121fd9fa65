package dev.tenon.kernel.internal.threads;

/** An object of components. Its Java class is generated, and so does not tell whose it is. */
public interface Assembled {
  /** Returns the {@code Lifetime} of the class that has created this. */
  Object tenon$lifetime();
}
