package com.example.clock;

import dev.tenon.kernel.Lifetime;
import dev.tenon.plugins.Plugin;
import dev.tenon.plugins.PluginInfo;
import java.util.Timer;

@Plugin(id = "com.example.clock", version = "1.0", requires = "com.example.hello@^1.0")
public final class ClockPlugin implements Plugin.Hooks {
  @Override
  public void start(PluginInfo self) {
    Timer timer = new Timer("clock");
    Lifetime.ofCaller().own(timer::cancel);
  }
}
