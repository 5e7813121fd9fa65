package dev.tenon.samples.renderer;

import dev.tenon.plugins.Plugin;

/** Knows the interfaces of shapes and materials, and none of their classes. */
@Plugin(
    id = "dev.tenon.samples.renderer",
    version = "1.0.0",
    requires = "dev.tenon.samples.scene@^1.0")
public final class RendererPlugin {}
