package dev.tenon.samples.scene;

import dev.tenon.kernel.Interface;
import dev.tenon.kernel.data.Color;
import dev.tenon.kernel.data.Vector;

/** How a surface looks. Many threads call it at once. */
@Interface("dev.tenon.samples.interface.material")
public interface Material {
  /** The Id of the registry that lists the classes of materials. */
  String REGISTRY = "dev.tenon.samples.registry.materials";

  /** Returns the colour, in linear light, at a point of the surface. */
  Color colorAt(Vector point);

  /** Returns the share of light that the surface mirrors when seen head-on, from 0 to 1. */
  default double reflectivity() {
    return 0;
  }
}
