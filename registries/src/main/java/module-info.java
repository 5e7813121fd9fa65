/** Registries, published objects, factories and stream conversions. */
module dev.tenon.registries {
  requires transitive dev.tenon.kernel;
  requires com.google.common;

  exports dev.tenon.registries;

  // The built-in stream conversions are components.
  opens dev.tenon.registries to
      dev.tenon.kernel;
}
