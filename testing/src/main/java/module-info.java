/** A JUnit extension that starts plugins for a test and fails it if one leaks. */
module dev.tenon.testing {
  requires transitive dev.tenon.plugins;
  requires transitive org.junit.jupiter.api;

  exports dev.tenon.testing;
}
