package com.example.hello;

import dev.tenon.plugins.Plugin;

@Plugin(id = "com.example.hello", version = "1.0")
public final class HelloPlugin {}
