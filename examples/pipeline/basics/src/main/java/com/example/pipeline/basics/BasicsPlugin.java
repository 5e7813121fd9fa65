package com.example.pipeline.basics;

import dev.tenon.plugins.Plugin;

/** Offers the steps of this JAR. */
@Plugin(
    id = "com.example.basics",
    version = "1.0",
    exports = {})
public final class BasicsPlugin {}
