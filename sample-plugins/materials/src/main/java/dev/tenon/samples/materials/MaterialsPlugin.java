package dev.tenon.samples.materials;

import dev.tenon.plugins.Plugin;

/** Needs the shapes plugin for its matte class, but is compiled without it. */
@Plugin(
    id = "dev.tenon.samples.materials",
    version = "1.0.0",
    requires = {"dev.tenon.samples.scene@^1.0", "dev.tenon.samples.shapes@^1.0"})
public final class MaterialsPlugin {}
