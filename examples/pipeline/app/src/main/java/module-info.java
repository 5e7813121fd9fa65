/** A filter whose steps come from plugins. */
module com.example.pipeline {
  requires transitive dev.tenon.plugins;

  exports com.example.pipeline.api;

  // For the content of its documents.
  opens com.example.pipeline.app to
      dev.tenon.serialization;
}
