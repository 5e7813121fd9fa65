package com.example.pipeline.quotes;

import dev.tenon.plugins.Plugin;

/** Is compiled without the plugin that it extends. */
@Plugin(id = "com.example.quotes", version = "1.0", requires = "com.example.basics@^1.0")
public final class QuotesPlugin {}
