package dev.tenon.samples.shapes;

import dev.tenon.plugins.Plugin;

/** The host finds the components in this JAR by itself. Other plugins reach them by Id only. */
@Plugin(
    id = "dev.tenon.samples.shapes",
    version = "1.0.0",
    requires = "dev.tenon.samples.scene@^1.0",
    exports = {})
public final class ShapesPlugin {}
