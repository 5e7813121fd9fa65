package dev.tenon.benchmarks.plugins.api;

import org.pf4j.ExtensionPoint;

/** A {@link Part} as PF4J wants it. */
public interface Pf4jPart extends Part, ExtensionPoint {}
