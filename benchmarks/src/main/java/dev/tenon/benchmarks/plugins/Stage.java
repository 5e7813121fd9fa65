package dev.tenon.benchmarks.plugins;

/** How far an application goes before it prints its checksum. */
enum Stage {
  /** The plugins have started. Tenon has registered their components; PF4J knows none yet. */
  READY,
  /** The application has the names of all components. */
  LISTED,
  /** It has an object of each. */
  CREATED
}
