package dev.tenon.kernel.internal.threads;

/**
 * Marks a class whose methods named {@code call} run work that is not their caller's, as a waiting
 * thread runs a job. The search for the plugin that owns a registration stops there.
 */
public interface Boundary {}
