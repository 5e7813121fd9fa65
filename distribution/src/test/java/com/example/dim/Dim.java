package com.example.dim;

import dev.tenon.kernel.Component;
import dev.tenon.kernel.Super;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Vector;
import dev.tenon.plugins.Plugin;
import dev.tenon.samples.scene.Material;
import dev.tenon.serialization.Describer;

/** The plugin in the README. */
@Plugin(id = "com.example.dim", version = "1.0", requires = "dev.tenon.samples.scene@^1.0")
@Component(id = "com.example.class.dim", bases = "dev.tenon.samples.matte")
public class Dim implements Material {
  @Super Material below;
  double factor = 0.5;

  @Override
  public Color colorAt(Vector point) {
    return below.colorAt(point).times(factor);
  }

  static void describeIO(Describer<Dim> io) {
    io.float64("factor", d -> d.factor, (d, v) -> d.factor = v);
  }
}
